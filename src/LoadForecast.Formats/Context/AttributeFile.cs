using LoadForecast.Core;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.MeterTables;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Context;

/// <summary>A row for each meter, and a column for each attribute.</summary>
public static class AttributeFile
{
    private const int MostAttributes = 200,
        LongestValue = 200;

    /// <summary>Each meter's attributes, by their headings in lower case with underscores. A blank cell is no attribute.</summary>
    public static IReadOnlyDictionary<string, Dictionary<string, string>> Read(Stream content, FileReport report) =>
        ContextTables.Read(content, report, byTime: false, table => Rows(table, report)) is [_, ..] rows
            ? rows.GroupBy(row => row.Meter, row => row.Attributes)
                .ToDictionary(
                    meter => meter.Key,
                    meter => meter.Reverse().SelectMany(all => all).DistinctBy(pair => pair.Key).ToDictionary()
                )
            : throw new InputException($"{report.Name} has a header but no meters. Add a row for each.");

    internal static Column? MeterColumn(Table table) =>
        Array.Find(table.Columns, column => column.Role == ColumnRole.Meter)
        ?? table
            .Columns.Where(column => column.Role is null && column.Label.IsOnly(Terms.AnyMeter))
            .OrderBy(column => MeterColumns.RankAsMeter(column.Label))
            .FirstOrDefault();

    private static IEnumerable<(string Meter, Dictionary<string, string> Attributes)> Rows(Table table, FileReport report)
    {
        Column id = MeterColumn(table)
            ?? throw report.Unanswered(
                $"The columns are unclear: none is named like meter_id. {table.Headings}",
                Setting.Columns
            );
        id.Role = ColumnRole.Meter;
        report.ThrowIfOpen();
        (int Index, string Name)[] named =
        [
            .. table
                .Columns.Where(column => column is { Role: not (ColumnRole.Meter or ColumnRole.Ignore), Name: not "" })
                .Select(column => (column.Index, column.Name.ToLowerInvariant().Replace(' ', '_'))),
        ];
        Array.ForEach(named, column => table.Columns[column.Index].Role = ColumnRole.Attribute);
        if (
            named.Length > MostAttributes
            || named.CountBy(column => column.Name).FirstOrDefault(name => name.Value > 1).Key is not null
        )
        {
            throw new InputException(
                $"{table.Name} has two columns of one name, or over {MostAttributes} columns. Remove or rename some."
            );
        }

        Dictionary<string, Dictionary<string, string>> seen = [];
        using Rows row = table.Open();
        while (row.Next())
        {
            table.CheckWidth(row);
            string meter = MeterIds.In(row[id.Index]).ToString();
            Dictionary<string, string> attributes = named
                .Where(column => !row[column.Index].IsEmpty)
                .ToDictionary(column => column.Name, column => row[column.Index].ToString());
            string? fault = MeterIds.Fault(meter)
                ?? (
                    attributes.Values.Any(value => value.Length > LongestValue)
                        ? $"an attribute of this meter is over {LongestValue} characters long. Shorten it, or have its column ignored."
                        : null
                )
                ?? (
                    !seen.TryAdd(meter, attributes) && !seen[meter].SequenceEqual(attributes)
                        ? $"meter {InputException.Quote(meter)} is listed twice, with different values. Keep one row for it."
                        : null
                );
            yield return fault is null ? (meter, attributes) : throw table.Fault(row, id.Index, fault);
        }
    }
}
