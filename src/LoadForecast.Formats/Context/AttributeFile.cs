using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.MeterTables;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Context;

/// <summary>A row for each meter, or for each of its supply periods, and a column for each attribute.</summary>
public static class AttributeFile
{
    internal const int MostAttributes = 200;

    private const int LongestValue = 200;

    /// <summary>Each meter's attributes, by their headings in lower case with underscores. A blank cell is no attribute.</summary>
    public static IReadOnlyDictionary<string, Dictionary<string, string>> Read(Stream content, FileReport report) =>
        ContextTables.Read(content, report, byTime: false, table => Rows(table, report)) is [_, ..] rows
            ? rows.GroupBy(row => row.Meter, row => row.Attributes)
                .ToDictionary(meter => meter.Key, meter => meter.Aggregate(MeterAttributes.Merge))
            : throw new InputException($"{report.Name} has a header but no meters. Add a row for each.");

    internal static Column? MeterColumn(Table table) =>
        Array.Find(table.Columns, column => column.Role == ColumnRole.Meter)
        ?? table
            .Columns.Where(column => column.Role is null && column.Label.IsOnly(Terms.AnyMeter))
            .OrderBy(column => MeterIdColumn.Rank(column.Label))
            .FirstOrDefault();

    private static IEnumerable<(string Meter, Dictionary<string, string> Attributes)> Rows(Table table, FileReport report)
    {
        Column id = MeterColumn(table)
            ?? throw report.Unanswered(
                $"The columns are unclear: none is named like meter_id, so its attributes belong to no meter. {table.Headings}",
                Setting.Columns
            );
        id.Role = ColumnRole.Meter;
        report.ThrowIfOpen();
        (int Index, string Name)[] named =
        [
            .. table
                .Columns.Where(column => column is { Role: not (ColumnRole.Meter or ColumnRole.Ignore), Name: not "" })
                .Select(column =>
                    (column.Index, ContractColumns.NameOf(column) ?? column.Name.ToLowerInvariant().Replace(' ', '_'))
                ),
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

        var contract = new ContractColumns(table, report);
        report.ThrowIfOpen();
        (int Index, string Name)[] plain =
        [
            .. named.Where(column => ContractColumns.NameOf(table.Columns[column.Index]) is null),
        ];
        OrderedDictionary<string, List<Line>> meters = [];
        using Rows row = table.Open();
        while (row.Next())
        {
            table.CheckWidth(row, report);
            string meter = MeterIds.In(row[id.Index]).ToString();
            if (
                meter.Equals("total", StringComparison.OrdinalIgnoreCase)
                || (row.Filled == 1 && !meter.Any(char.IsLetterOrDigit) && meter != "")
            )
            {
                report.SetAside($"line {row.Line} is a total or a note, and no meter.");
                continue;
            }

            var line = new Line(
                contract.PeriodsIn(row),
                plain
                    .Where(column => !row[column.Index].IsEmpty)
                    .Select(column => KeyValuePair.Create(column.Name, row[column.Index].ToString()))
                    .Concat(contract.OthersIn(row))
                    .ToDictionary()
            );
            meters.TryAdd(meter, []);
            string? fault = MeterIds.Fault(meter)
                ?? (
                    line.Attributes.Values.Any(value => value.Length > LongestValue)
                        ? $"an attribute of this meter is over {LongestValue} characters long. Shorten it, or have its column ignored."
                        : null
                )
                ?? (
                    meters[meter].Any(line.Contradicts)
                        ? $"meter {InputException.Quote(meter)} is listed twice, with different values. Keep one row for it, or one for each supply period."
                        : null
                );
            meters[meter].Add(fault is null ? line : throw table.Fault(row, id.Index, fault));
        }

        // The latest period tells what holds now, such as the tariff.
        return meters.Select(meter =>
            (
                meter.Key,
                meter
                    .Value.OrderByDescending(line => line.Periods.LastOrDefault().First)
                    .SelectMany(line => line.Attributes)
                    .DistinctBy(pair => pair.Key)
                    .Concat(contract.SupplyOf(meter.Value.SelectMany(line => line.Periods)).ToAttributes())
                    .ToDictionary()
            )
        );
    }

    private sealed record Line(SupplyPeriod[] Periods, Dictionary<string, string> Attributes)
    {
        /// <summary>Two rows of a meter may differ only if they are of periods that start on different days.</summary>
        public bool Contradicts(Line other) =>
            Periods.FirstOrDefault().From == other.Periods.FirstOrDefault().From
            && !(Periods.SequenceEqual(other.Periods) && Attributes.SequenceEqual(other.Attributes));
    }
}
