using LoadForecast.Core;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Nem;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Interpretation;

/// <summary>The first rows of a file's first table as they were written, for the user to point at.</summary>
/// <param name="Lines">Each row's line in the file.</param>
/// <param name="HeaderLine">The line that is read as the header, or 0.</param>
public sealed record TableTop(IReadOnlyList<string[]> Rows, IReadOnlyList<int> Lines, int HeaderLine)
{
    public const int ColumnsShown = 24;

    private const int FewestRows = 12;
    private const int MostRows = 80;
    private const int RowsOfData = 6;
    private const int LongestCell = 200;

    public static TableTop None { get; } = new([], [], 0);

    /// <summary><see cref="None"/> for a standard's file, and for one that cannot be opened.</summary>
    public static TableTop Of(Stream content, string name, ReadingOptions options)
    {
        TableTop? first = null;
        try
        {
            new Unpacker(content, new FileReport(name, options), new Work()).ForEach(file =>
                first ??=
                    file.HasSheets && Sheet.Of(file) is var sheets && !NemReader.Recognises(sheets[0])
                        ? Of(
                            sheets.FirstOrDefault(
                                sheet => sheets.Count == 1 || !new Table(sheet, headerRow: null).IsCover,
                                sheets[0]
                            ),
                            options.HeaderRow
                        )
                        : None
            );
        }
        catch (InputException)
        {
            // Reading it in earnest will say what is wrong.
        }

        return first ?? None;
    }

    private static TableTop Of(Sheet sheet, int? headerRow)
    {
        int header = headerRow ?? new Table(sheet, headerRow: null).HeaderLine;
        SampledRow[] shown =
        [
            .. sheet.Top.Take(Math.Clamp(sheet.Top.Count(row => row.Line <= header) + RowsOfData, FewestRows, MostRows)),
        ];
        return new TableTop(
            [
                .. shown.Select(row =>
                    row.Cells.Take(ColumnsShown).Select(cell => string.Concat(cell.EnumerateRunes().Take(LongestCell))).ToArray()
                ),
            ],
            [.. shown.Select(row => row.Line)],
            header
        );
    }
}
