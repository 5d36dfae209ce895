using LoadForecast.Formats.Files;

namespace LoadForecast.Formats.Tables;

/// <summary>A grid of cells that can be read from the top again and again.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Title">What a meter in it may be called for want of an id.</param>
/// <param name="Separator">Null where numbers are stored as numbers.</param>
internal sealed record Sheet(string Name, string Title, string Format, char? Separator, Func<Rows> Open)
{
    /// <summary>The titles of the sheets or files that it came with.</summary>
    public IReadOnlyList<string> Siblings { get; private init; } = [];

    public static IReadOnlyList<Sheet> Of(SourceFile file)
    {
        IReadOnlyList<Sheet> sheets = In(file);
        IReadOnlyList<string> siblings = sheets.Count > 1 ? [.. sheets.Select(sheet => sheet.Title)] : file.Siblings;
        return [.. sheets.Select(sheet => sheet with { Siblings = siblings })];
    }

    private static IReadOnlyList<Sheet> In(SourceFile file) =>
        file.Kind switch
        {
            FileKind.Workbook => WorkbookRows.Sheets(file),
            FileKind.Parquet => [new Sheet(file.Name, file.Stem, "Parquet", null, () => new ParquetRows(file))],
            _ => [TextRows.Sheet(file)],
        };
}
