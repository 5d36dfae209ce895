using System.Globalization;
using LoadForecast.Formats.Csv;
using NodaTime;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace LoadForecast.Formats.Reports;

/// <summary>Writes tables as an xlsx file. Text goes into cells of the text type, so it is never taken for a formula.</summary>
public static class Workbook
{
    /// <summary>Excel's limit, less the heading.</summary>
    public const int MostRows = (1 << 20) - 1;

    // Excel calls a file with a longer one damaged.
    private const int LongestText = 32_767;

    /// <summary>A sheet for each table. One with more rows than a sheet holds goes on in further sheets.</summary>
    public static async Task WriteAsync(Stream target, IEnumerable<Table> tables, CancellationToken cancellation)
    {
        // Closing a zip entry writes synchronously, which a web response forbids. Compressed, even a million rows fit in memory.
        using var file = new MemoryStream();
        await BuildAsync(file, tables, cancellation);
        await target.WriteAsync(file.GetBuffer().AsMemory(0, (int)file.Length), cancellation);
    }

    private static async Task BuildAsync(Stream target, IEnumerable<Table> tables, CancellationToken cancellation)
    {
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(target, cancellationToken: cancellation);
        StyleId heading = book.AddStyle(new Style { Font = { Bold = true } }),
            // Keeps an id's zeros, and "=1+1" as it is, even after someone has edited the cell.
            plain = book.AddStyle(new Style { Format = NumberFormat.Standard(StandardNumberFormat.Text) }),
            date = book.AddStyle(new Style { Format = NumberFormat.Custom("yyyy-mm-dd") }),
            clock = book.AddStyle(new Style { Format = NumberFormat.Custom("yyyy-mm-dd hh:mm") });
        Cell CellOf(object? value) =>
            value switch
            {
                null or float.NaN or double.NaN => default,
                string { Length: > LongestText } text => new Cell($"{text[..(LongestText - 1)]}…", plain),
                string text => new Cell(text, plain),
                Instant time => new Cell(CsvText.Cell(time)),
                DateOnly day => new Cell(day.ToDateTime(TimeOnly.MinValue), date),
                DateTime local => new Cell(local, clock),
                float kwh => new Cell(kwh),
                _ => new Cell(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
            };

        async Task StartSheetAsync(Table table, string name)
        {
            var layout = new WorksheetOptions
            {
                FrozenRows = 1,
                AutoFilter = new AutoFilterOptions($"A1:{SpreadsheetUtility.GetColumnName(table.Columns.Count)}1"),
            };
            foreach ((int index, string column) in table.Columns.Index())
            {
                layout.Column(index + 1).Width = Math.Clamp(column.Length + 2, index == 0 ? 28 : 18, 60);
            }

            await book.StartWorksheetAsync(name, layout, cancellation);
            await book.AddRowAsync(table.Columns.Select(column => new Cell(column, heading)).ToArray(), cancellation);
        }

        foreach (Table table in tables)
        {
            await StartSheetAsync(table, table.Name);
            await foreach ((int index, object?[] row) in table.Rows.Index().WithCancellation(cancellation))
            {
                if (index > 0 && index % MostRows == 0)
                {
                    await StartSheetAsync(table, $"{table.Name} {1 + (index / MostRows)}");
                }

                await book.AddRowAsync(Array.ConvertAll(row, CellOf), cancellation);
            }
        }

        await book.FinishAsync(cancellation);
    }
}
