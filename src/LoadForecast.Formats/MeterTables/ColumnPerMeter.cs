using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Splits the headings of a table with a column per meter into the meter's id and what the column holds.</summary>
internal static class ColumnPerMeter
{
    private const Terms AnyChannel = Terms.AnyChannel | Terms.Consumption;

    public static IEnumerable<ValueColumn> Of(Column[] columns)
    {
        // "Production hall" is a meter, and "Hall production" its export only if the hall has another column.
        Dictionary<string, int> columnsOf = columns
            .CountBy(column => SupplyPointIn(column) ?? column.Label.Without(AnyChannel))
            .ToDictionary();
        return columns
            .Where(column => column.IsMapped || !(column.Label.Has(Terms.Total) && column.Label.Rest == ""))
            .Select(column =>
            {
                Label label = column.Label;
                string? point = SupplyPointIn(column);
                bool hasChannel =
                    (label.Has(Terms.Import | Terms.Export) && !(column.Role == ColumnRole.Import && label.StartsWithExport))
                    || (label.IsOnly(Terms.Generation | Terms.Value) && label.Has(Terms.Generation))
                    || (label.Has(AnyChannel) && (point is not null || columnsOf[label.Without(AnyChannel)] > 1));
                string meter = point
                    ?? (
                        column.Name == ""
                            ? $"column {column.Shown}"
                            : NameOf(column).Without(hasChannel ? AnyChannel : Terms.None)
                    );
                string channel = column.Role?.ToString()
                    ?? (hasChannel && label.Channel != ColumnRole.Ignore ? label.Channel?.ToString() : null)
                    ?? "";
                string unit = label.Unit is { } known ? StreamKind.Symbol(known) : "";
                return new ValueColumn(column, $"{channel} {unit}".Trim()) { Meter = meter == "" ? null : meter };
            });
    }

    private static string? SupplyPointIn(Column column) => Heading.SupplyPointIn(column.Name);

    private static Label NameOf(Column column) =>
        Heading.WithoutPeriod(Heading.WithoutTotal(column.Name)) is var name && name == column.Label.Text
            ? column.Label
            : new Label(name);
}
