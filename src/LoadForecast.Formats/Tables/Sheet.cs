using LoadForecast.Formats.Files;

namespace LoadForecast.Formats.Tables;

/// <summary>A grid of cells that can be read from the top again and again.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Title">What a meter in it may be called for want of an id.</param>
/// <param name="Separator">Null where numbers are stored as numbers.</param>
internal sealed record Sheet(string Name, string Title, string Format, char? Separator, Func<Rows> Open)
{
    private const int SampledRows = 600;
    private const int FewestSampledRows = 40;
    private const int SampledCells = 60_000;

    private List<SampledRow>? _top;

    public Func<Rows> Open
    {
        get;
        init => (field, _top) = (value, null);
    } = Open;

    /// <summary>Its first rows. They are kept, since opening a workbook or a row group takes long.</summary>
    public IReadOnlyList<SampledRow> Top => _top ??= ReadTop();

    /// <summary>The titles of the sheets or files that it came with.</summary>
    public IReadOnlyList<string> Siblings { get; private init; } = [];

    /// <summary>Where its columns lie in the file, if it is one of several tables side by side.</summary>
    public (int First, int Count)? Block { get; init; }

    public static IReadOnlyList<Sheet> Of(SourceFile file)
    {
        IReadOnlyList<Sheet> sheets = In(file);
        IReadOnlyList<string> siblings = sheets.Count > 1 ? [.. sheets.Select(sheet => sheet.Title)] : file.Siblings;
        return [.. sheets.Select(sheet => LinesInCells.Split(sheet) with { Siblings = siblings })];
    }

    private static IReadOnlyList<Sheet> In(SourceFile file) =>
        file.Format switch
        {
            FileFormat.Workbook => WorkbookRows.Sheets(file),
            FileFormat.Parquet => [new Sheet(file.Name, file.Stem, "Parquet", null, () => new ParquetRows(file))],
            _ => [TextRows.Sheet(file)],
        };

    private List<SampledRow> ReadTop()
    {
        List<SampledRow> top = [];
        using Rows rows = Open();
        for (
            int cells = 0;
            top.Count < SampledRows && (cells < SampledCells || top.Count < FewestSampledRows) && rows.Next();
            cells += rows.Count
        )
        {
            top.Add(new SampledRow(rows.Line, rows.ToArray(), rows.Count));
        }

        return top;
    }
}

/// <param name="Width">With the blank cells at its end.</param>
internal sealed record SampledRow(int Line, string[] Cells, int Width)
{
    /// <summary>Empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
