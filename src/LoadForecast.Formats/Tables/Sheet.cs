using LoadForecast.Formats.Files;

namespace LoadForecast.Formats.Tables;

/// <summary>A grid of cells that can be read from the top again and again.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Title">What a meter in it may be called for want of an id.</param>
/// <param name="Separator">Null where numbers are stored as numbers.</param>
internal sealed record Sheet(string Name, string Title, string Format, char? Separator, Func<Rows> Open)
{
    public static IReadOnlyList<Sheet> Of(SourceFile file) =>
        file.Kind switch
        {
            FileKind.Workbook => WorkbookRows.Sheets(file),
            FileKind.Parquet => [new Sheet(file.Name, file.Stem, "Parquet", null, () => new ParquetRows(file))],
            _ => [TextRows.Sheet(file)],
        };
}
