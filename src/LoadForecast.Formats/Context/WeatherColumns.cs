using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Context;

/// <summary>Finds a table's weather measures, and their units.</summary>
internal static class WeatherColumns
{
    private static readonly (Terms Term, ColumnRole Role)[] Measures =
    [
        (Terms.Temperature, ColumnRole.Temperature),
        (Terms.Humidity, ColumnRole.Humidity),
        (Terms.Wind, ColumnRole.Wind),
        (Terms.Sunshine, ColumnRole.Sunshine),
    ];

    /// <summary>Temperature, humidity, wind and sunshine, each null if it is not there.</summary>
    public static Column?[] Find(Table table)
    {
        Column[] free =
        [
            .. table.Columns.Where(column => column is { Role: null } && (column.IsNumeric || column.Values.Length <= 2)),
        ];
        Column?[] found =
        [
            .. Measures.Select(measure =>
                Array.Find(table.Columns, column => column.Role == measure.Role)
                ?? free.Where(column => Names(column.Label, measure.Term))
                    .OrderBy(column => (column.Values.Length == 0, column.Label.Rest.Length))
                    .FirstOrDefault()
            ),
        ];
        foreach ((Column? column, (_, ColumnRole role)) in found.Zip(Measures))
        {
            column?.Role = role;
        }

        return found;
    }

    public static bool Names(Label label, Terms measure) =>
        (label.Has(measure) || (measure == Terms.Temperature && label.Text.Contains('°') && WrittenUnit(label) is not null))
        && !label.Has(Terms.Derived)
        && label.Unit is null or EnergyUnit.W;

    /// <summary>Asks if neither the file nor its values can tell.</summary>
    public static TemperatureUnit UnitOf(Column column, Table table, float[] values, FileReport report)
    {
        TemperatureUnit? written = WrittenUnit(column.Label)
            ?? table
                .Columns.Where(other => other.Label.IsOnly(Terms.Unit))
                .SelectMany(other => other.Values.Take(1))
                .Concat(
                    table
                        .Titles.SelectMany(row => row)
                        .Where(cell => cell.Contains('°') || new Label(cell).Has(Terms.Temperature))
                )
                .Select(text => WrittenUnit(new Label(text)))
                .FirstOrDefault(unit => unit is not null);
        if ((report.Options.TemperatureUnit ?? written) is { } known)
        {
            return known;
        }

        // In Fahrenheit, a median of 25 would be a hard frost all the time.
        float[] sorted = [.. values.Where(float.IsFinite).Order().DefaultIfEmpty()];
        TemperatureUnit unit = (sorted[sorted.Length / 2], sorted[^1]) switch
        {
            (> 200, _) => TemperatureUnit.Kelvin,
            (> 35, > 55) => TemperatureUnit.Fahrenheit,
            (<= 25, <= 45) => TemperatureUnit.Celsius,
            _ => throw report.Unanswered(
                $"The unit is unclear: the temperatures in column '{column.Shown}' may be Celsius or Fahrenheit.",
                Setting.TemperatureUnit
            ),
        };
        report.Assume($"The temperatures name no unit, and by their range were read as {unit}.", Setting.TemperatureUnit);
        return unit;
    }

    public static float MetresPerSecond(Label wind) =>
        string.Concat(wind.Words) switch
        {
            var text when text.Contains("kmh", StringComparison.Ordinal) || text.Contains("kph", StringComparison.Ordinal) => 1
                / 3.6f,
            var text when text.Contains("mph", StringComparison.Ordinal) => 0.44704f,
            _ => wind.Words.Intersect(["kn", "kt", "kts", "knot", "knots"]).Any() ? 0.514444f : 1,
        };

    private static TemperatureUnit? WrittenUnit(Label label) =>
        label
            .Words.Select(word =>
                word switch
                {
                    "c" or "celsius" or "degc" or "tempc" or "tmpc" or "centigrade" => TemperatureUnit.Celsius,
                    "f" or "fahrenheit" or "degf" or "tempf" or "tmpf" => TemperatureUnit.Fahrenheit,
                    "k" or "kelvin" => TemperatureUnit.Kelvin,
                    _ => (TemperatureUnit?)null,
                }
            )
            .FirstOrDefault(unit => unit is not null);
}
