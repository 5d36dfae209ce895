using System.Globalization;
using LoadForecast.Formats.Csv;
using NodaTime;

namespace LoadForecast.Formats.Reports;

public static class TableCsv
{
    public static async Task WriteAsync(Stream target, Table table, CancellationToken cancellation)
    {
        await using var writer = new StreamWriter(target, bufferSize: 1 << 16, leaveOpen: true);
        await foreach (object?[] row in table.Rows.Prepend([.. table.Columns]).WithCancellation(cancellation))
        {
            await writer.WriteAsync(Line(row));
        }
    }

    public static void Write(TextWriter writer, IEnumerable<string> columns, IEnumerable<object?[]> rows)
    {
        foreach (object?[] row in rows.Prepend([.. columns]))
        {
            writer.Write(Line(row));
        }
    }

    private static string Line(object?[] row) => $"{string.Join(',', row.Select(Cell))}\n";

    private static string Cell(object? value) =>
        value switch
        {
            null or float.NaN or double.NaN => "",
            string text => CsvText.Cell(text),
            Instant time => CsvText.Cell(time),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            DateTime clock => clock.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
