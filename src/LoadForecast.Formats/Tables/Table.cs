using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>A sheet's table: the title rows above it, its header, and a sample of its rows. Its errors name file, line and column.</summary>
internal sealed class Table
{
    private readonly int _lastLineOfHeader;
    private readonly int _widest;
    private readonly int _headerCells;
    private readonly int[] _writtenOnce;

    /// <param name="byTime">Whether it is found by its column of times. If not, by its column of meters.</param>
    /// <param name="headerRow">See <see cref="ReadingOptions.HeaderRow"/>.</param>
    public Table(Sheet sheet, int? headerRow, bool byTime = true)
    {
        IReadOnlyList<SampledRow> sample = sheet.Top;
        if (sample is [])
        {
            throw new InputException($"{sheet.Name} is empty. Check that the export or download finished.");
        }

        if (byTime && DateRows.Of(sheet, [.. sample.Select(row => row.Cells)]) is { } dated)
        {
            sheet = dated;
            sample = dated.Top;
        }

        Sheet = sheet;
        string[][] top = [.. sample.Select(row => row.Cells.ToArray())];
        Preset = headerRow > 0 ? null : Preset.For(top[0], isHeader: false);
        (int header, int first) =
            Preset is not null ? (-1, Preset.RowType is null ? 0 : 1)
            : headerRow is { } line ? HeaderFinder.At(top, IndexOf(line, sample))
            : byTime ? HeaderFinder.ByTimes(top)
            : HeaderFinder.ByMeters(top);
        Preset ??= header >= 0 ? Preset.For(top[header], isHeader: true) : null;
        Titles = top[..(header >= 0 ? header : first)];
        TitleLines = [.. sample.Take(Titles.Length).Select(row => row.Line)];
        Sample = top[first..];
        HasHeader = header >= 0;
        _lastLineOfHeader = first > 0 ? sample[first - 1].Line : 0;
        (HeaderLine, _headerCells) = HasHeader ? (sample[header].Line, sample[header].Width) : default;

        // The rows between the header and the data hold units.
        string[] names = HasHeader ? top[header] : Preset?.Header ?? [];
        string[][] units = HasHeader ? top[(header + 1)..first] : [];
        int width = Math.Max(
            names.Length,
            Sample.Length == 0 ? 0 : Sample.CountBy(row => row.Length).MaxBy(count => count.Value).Key
        );
        Header = names;
        names = HasHeader && Titles is [.., var above] ? HeaderFinder.Joined(above, names) : names;
        _writtenOnce = byTime ? FilledDown.Find(names, Sample) : [];
        FilledDown.Fill(Sample, _writtenOnce);
        Columns =
        [
            .. Enumerable
                .Range(0, width)
                .Select(index => new Column(
                    index,
                    names.ElementAtOrDefault(index) ?? "",
                    Preset?.Units.GetValueOrDefault(names.ElementAtOrDefault(index) ?? "")
                        ?? string.Join(' ', units.Select(row => row.ElementAtOrDefault(index))),
                    [.. Sample.Select(row => row.ElementAtOrDefault(index) ?? "")]
                )),
        ];
        _widest =
            sheet.Separator is null || Preset?.RowType is not null ? int.MaxValue
            : Header.Length > 0 && sheet.Separator == ',' ? Header.Length
            : Columns.Length;
    }

    public Sheet Sheet { get; }

    public string Name => Sheet.Name;

    public Preset? Preset { get; }

    public bool HasHeader { get; }

    /// <summary>0 if it has no header.</summary>
    public int HeaderLine { get; }

    /// <summary>Whether it is as small as a workbook's cover sheet, which may have a date and a number.</summary>
    public bool IsCover => Sample.Length < 3 && Columns.Length < 10;

    public string[] Header { get; }

    public string[][] Titles { get; }

    public int[] TitleLines { get; }

    public string[][] Sample { get; }

    public Column[] Columns { get; }

    /// <summary>The same for files of one layout, so that what the user said of one can be used for the next.</summary>
    public string Signature =>
        Convert.ToHexString(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    Header.Length > 0
                        ? Vocabulary.Fold(string.Join('\n', Header.Select(Heading.WithoutTotal)))
                        : $"{Columns.Length}"
                )
            )
        );

    /// <summary>Gives the columns the roles that the preset and then the user name.</summary>
    public void ApplyMappings(FileReport report)
    {
        foreach ((string name, ColumnRole role) in (Preset?.Columns ?? []).Concat(report.Options.Columns))
        {
            if (Find(name) is { } column)
            {
                column.Role = role;
                column.IsMapped = true;
            }
            else if (report.Options.Columns.ContainsKey(name) && Sheet.Block is null)
            {
                report.Ask($"There is no column {InputException.Quote(name)}. {Headings}", Setting.Columns);
            }
        }
    }

    public string Headings
    {
        get
        {
            if (!HasHeader)
            {
                string count = Columns.Length == 1 ? "is 1 column" : $"are {Columns.Length} columns";
                return $"There is no header, and there {count}.";
            }

            const int MostNamed = 12;
            string names = string.Join(", ", Columns.Take(MostNamed).Select(column => $"'{column.Shown}'"));
            string more = Columns.Length > MostNamed ? " and more" : "";
            return $"The columns are {names}{more}.";
        }
    }

    /// <summary>A cursor whose next row is the first of the data.</summary>
    public Rows Open()
    {
        Rows rows = Sheet.Open();
        while (rows.Line < _lastLineOfHeader && rows.Next()) { }

        return _writtenOnce.Length == 0 ? rows : new FilledDown(rows, _writtenOnce);
    }

    /// <summary>The column with a name, in any case, or with a number from 1.</summary>
    private Column? Find(string nameOrNumber) =>
        Array.Find(Columns, column => column.Name.Equals(nameOrNumber.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (
            int.TryParse(nameOrNumber.TrimStart('#'), CultureInfo.InvariantCulture, out int number)
                ? Columns.ElementAtOrDefault(number - 1 - (Sheet.Block?.First ?? 0))
                : null
        );

    /// <summary>
    /// A decimal comma in a comma-separated file shifts every cell after it, so a row wider than the table is a fault. A remark beside it is not.
    /// </summary>
    public void CheckWidth(Rows row, FileReport report)
    {
        if (row.Count > _widest && row.Filled > _widest)
        {
            string remark = RemarkBeside(row) ?? throw TooWide(row);
            report.Warn($"Line {row.Line} was read without the remark beside it, {InputException.Quote(remark)}.");
        }
    }

    public InputException Fault(Rows row, int column, string problem) => new($"{Place(row.Line, column)}: {problem}");

    public string Place(int line, int column) =>
        $"{Name}, line {line}, column {(column < Columns.Length ? Columns[column].Shown : column + 1)}";

    private int IndexOf(int line, IReadOnlyList<SampledRow> sample)
    {
        int at = sample.ToList().FindIndex(row => row.Line == line);
        return at >= 0 || line == 0
            ? at
            : throw new InputException(
                $"{Name} has no header in line {line}, which is blank or beyond its first rows. Name another line."
            );
    }

    // A shift would push the last column's number out, or make the row longer than a header that has blank headings at its end.
    private string? RemarkBeside(Rows row)
    {
        string[] beyond = [.. row.ToArray()[_widest..].Where(cell => cell != "")];
        bool mayBeShifted = Sheet.Separator == ',' && row.Count > _headerCells && !Columns[_widest - 1].IsNumeric;
        return mayBeShifted || beyond.Any(cell => NumberParser.IsMissing(cell) || NumberParser.LooksLikeNumber(cell))
            ? null
            : string.Join(' ', beyond);
    }

    private InputException TooWide(Rows row) =>
        Fault(
            row,
            _widest,
            $"there are {row.Filled} values under {Wording.Count(_widest, "column")}. Quote values that hold the separator, or write decimals with a point."
        );
}
