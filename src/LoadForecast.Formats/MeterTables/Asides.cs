using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>The rows of a table that have no time: totals, notes, the header again, and the titles of another block.</summary>
internal sealed class Asides(MeterLayout layout, OddRows odd, FileReport report)
{
    private const int MostTitleRows = 60;

    private readonly List<(int Line, string[] Cells)> _pending = [];
    private InputException? _cutShort;

    /// <summary>How many rows looked like readings, but had no time that could be read.</summary>
    public int OddRows { get; private set; }

    /// <summary>Returns the titles of a new block if the row is its header. A row that looks like a reading is an odd one.</summary>
    /// <param name="faulty">The column whose time could not be read.</param>
    /// <param name="readings">How many rows of readings came before.</param>
    public TitleFacts? Take(Rows row, int faulty, int readings)
    {
        string[] cells = row.ToArray();
        if (layout.Table.HasHeader && cells.SequenceEqual(layout.Table.Header, StringComparer.OrdinalIgnoreCase))
        {
            TitleFacts? titles =
                _pending.Count > 0 && layout.Meter is null ? new TitleFacts([.. _pending.Select(aside => aside.Cells)]) : null;
            _pending.RemoveAll(aside => !IsTotal(aside.Cells));
            return titles;
        }

        bool hasValue = layout.Values.Any(column => NumberParser.LooksLikeNumber(row[column.Column.Index]));
        bool hasBrokenTime = row[faulty] is [>= '0' and <= '9', ..] && (cells.Length > 1 || !cells[0].Contains(' '));
        bool namesMeter = layout.Meter is null && new TitleFacts([cells]).Meter is not null;
        if ((hasValue || hasBrokenTime) && !IsTotal(cells) && !namesMeter)
        {
            _cutShort = !hasValue && row.Count <= layout.Values[0].Column.Index ? layout.Times.Fault(row, faulty) : null;
            odd.Add(layout.Times.Problem(row, faulty), TimeColumns.Remedy(row, faulty), readings + ++OddRows);
            return null;
        }

        if (_pending.Count == MostTitleRows)
        {
            Report();
        }

        _pending.Add((row.Line, cells));
        return null;
    }

    /// <summary>Rows whose times could not be read must not pass for titles.</summary>
    public void CheckTitles()
    {
        Table table = layout.Table;
        int time = layout.Times.Main;
        int value = layout.Values[0].Column.Index;
        foreach (
            (string[] cells, int line) in table.Preset is null && report.Options.HeaderRow is null
                ? table.Titles.Zip(table.TitleLines)
                : []
        )
        {
            if (
                cells.Length == table.Sample[0].Length
                && cells.ElementAtOrDefault(time) is [>= '0' and <= '9', ..] stamp
                && stamp.Length >= table.Sample[0][time].Length
                && NumberParser.LooksLikeNumber(cells.ElementAtOrDefault(value))
            )
            {
                throw new InputException(
                    $"{table.Place(line, time)}: {InputException.Quote(stamp)} is not a time like those below it. Correct it, or remove the row if it is no reading."
                );
            }
        }
    }

    /// <summary>Readings go on.</summary>
    public void Resume()
    {
        _cutShort = null;
        if (_pending.Count > 0)
        {
            RefuseOtherHeadings();
            Report();
        }
    }

    /// <summary>A file that ends within a time was cut short.</summary>
    public void End()
    {
        if (_cutShort is not null)
        {
            report.ThrowIfOpen();
            throw _cutShort;
        }

        Report();
    }

    // Tells of the rows since the last reading, which have turned out to be no titles.
    private void Report()
    {
        foreach ((int line, string[] cells) in _pending)
        {
            string kind = IsTotal(cells) ? "a total" : "a note";
            string text = string.Join(' ', cells).Trim();
            report.SetAside($"line {line} is {kind} and no reading: {InputException.Quote(text)}.");
        }

        _pending.Clear();
    }

    // Under other headings, readings could be in another unit or order.
    private void RefuseOtherHeadings()
    {
        foreach ((int line, string[] cells) in _pending)
        {
            if (layout.Table.HasHeader && IsHeader(cells))
            {
                throw new InputException(
                    $"{layout.Table.Name}, line {line}: another table starts here, with the headings {InputException.Quote(string.Join(", ", cells))}. Put each table in a file of its own."
                );
            }
        }
    }

    private bool IsHeader(string[] cells) =>
        cells.Length > 1
        && !cells.Any(cell => NumberParser.LooksLikeNumber(cell) || StampParser.LooksLikeTime(cell))
        && cells.Length * 2 > layout.Table.Header.Length
        && cells.Any(cell => cell != "" && (layout.Table.Header.Contains(cell) || new Label(cell).Has(Terms.Time)));

    private static bool IsTotal(string[] cells) =>
        cells
            .Take(4)
            .Select(cell => new Label(cell))
            .Any(label =>
                label.Has(Terms.Total) || label.Words is ["average" or "mean" or "max" or "maximum" or "min" or "minimum"]
            );
}
