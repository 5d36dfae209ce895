using System.Runtime.InteropServices;
using LoadForecast.Core;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Phasors;

/// <summary>One table of a recording. Its rows are checked once and wait in a temporary file, so that any number can be joined.</summary>
internal sealed class PhasorTable : IDisposable
{
    private const int MostColumns = 5000;
    private const int StepsKept = 5000;

    private readonly FileStream _rows = TemporaryFile.Create();

    private PhasorTable(Sheet sheet)
    {
        Name = sheet.Name;
        Title = sheet.Title;
    }

    public string Name { get; }

    public string Title { get; }

    public PhasorColumn[] Columns { get; private set; } = [];

    public ClockKind Clock { get; private set; }

    public long Count { get; private set; }

    public long First { get; private set; }

    public long Last { get; private set; }

    /// <summary>The first few thousand steps from one row's time to the next.</summary>
    public List<long> Steps { get; } = [];

    /// <param name="isWanted">Hears a column's name.</param>
    public static PhasorTable Read(Sheet sheet, FileReport report, Func<string, bool> isWanted)
    {
        var table = new PhasorTable(sheet);
        try
        {
            table.Fill(sheet, report, isWanted);
            return table;
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>Each row's time, and a value for each of the columns. Only one pass may be under way at a time.</summary>
    public IEnumerable<(long Time, double[] Values)> Rows()
    {
        _rows.Position = 0;
        for (long row = 0; row < Count; row++)
        {
            long time = 0;
            var values = new double[Columns.Length];
            _rows.ReadExactly(MemoryMarshal.AsBytes(new Span<long>(ref time)));
            _rows.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            yield return (time, values);
        }
    }

    public void Dispose() => _rows.Dispose();

    private void Fill(Sheet sheet, FileReport report, Func<string, bool> isWanted)
    {
        using Rows row = sheet.Open();
        var clock = new PhasorClock(report);
        bool more = row.Next();
        string[] headings = more && clock.Read(row[0]) is null ? row.ToArray() : [];
        int width = more ? row.Count : 0;
        if (width > MostColumns)
        {
            throw new InputException(
                $"{Name} has over {MostColumns:N0} columns. Give each sample a row, and each channel a column."
            );
        }

        Columns =
        [
            .. Enumerable
                .Range(0, width)
                .Skip(1)
                .Select(index => new PhasorColumn(
                    headings.ElementAtOrDefault(index) is [_, ..] name ? InputException.Printable(name) : $"column {index + 1}",
                    index,
                    sheet.Separator != ','
                ))
                .Where(column => isWanted(column.Name)),
        ];
        for (more = headings is [] ? more : row.Next(); more; more = row.Next())
        {
            Add(row, clock, width);
        }

        Clock = clock.Kind;
        Check(report);
    }

    private void Add(Rows row, PhasorClock clock, int width)
    {
        InputException Fault(string cause) => new($"{Name}, line {row.Line}: {cause}");

        long time = clock.Read(row[0])
            ?? throw Fault(
                $"{InputException.Quote(row[0])} is not a time. The first column must hold timestamps, epoch time or sample numbers."
            );
        if (row.Filled > width)
        {
            throw Fault($"there are {row.Filled} cells, but {width} columns. Check the separators and decimal marks.");
        }

        if (Count > 0 && time < Last)
        {
            throw Fault("the time goes backwards. Sort the rows by time, the earliest first.");
        }

        if (Count > 0 && Steps.Count < StepsKept)
        {
            Steps.Add(time - Last);
        }

        First = Count++ == 0 ? time : First;
        Last = time;
        _rows.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in time)));
        _rows.Write(MemoryMarshal.AsBytes(Array.ConvertAll(Columns, column => column.Read(row)).AsSpan()));
    }

    private void Check(FileReport report)
    {
        if (Count == 0)
        {
            throw new InputException($"{Name} has no samples. Give a row for each, with its time first.");
        }

        if (Steps.Count(step => step == 0) * 3 > Steps.Count)
        {
            throw new InputException(
                $"{Name} has many rows with the same time. Give each sample one row, with fractions of a second or a sample number."
            );
        }

        if (Array.Find(Columns, column => column is { IsNumeric: true, Stray: not null }) is { Stray: var (line, text) } spoilt)
        {
            throw new InputException(
                $"{Name}, line {line}: {InputException.Quote(text)} under {InputException.Quote(spoilt.Name)} is not a number. Mend it, or leave the cell blank."
            );
        }

        if (Array.FindAll(Columns, column => !column.IsNumeric) is [var example, ..] others)
        {
            report.Assume(
                $"{Wording.Count(others.Length, "column")} without numbers, such as {InputException.Quote(example.Name)}, left out."
            );
        }
    }
}
