using System.Text.RegularExpressions;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Context;

/// <summary>Settles the unit of each weather measure: as the user says, else as the file says, else by its values.</summary>
internal static partial class WeatherUnits
{
    // Fewer values than these may all be low percentages, as on a clear day.
    private const int EnoughForOktas = 48;

    /// <summary>What turns a column's values into the measure's own unit, and gives null for one that cannot be.</summary>
    /// <param name="values">Those that are not missing.</param>
    public static (Func<float, float?> Convert, string Expected) Of(
        WeatherMeasure measure,
        Column column,
        Table table,
        float[] values,
        FileReport report
    )
    {
        switch (measure)
        {
            case WeatherMeasure.Temperature:
                TemperatureUnit degrees = OfTemperature(column, table, values, report);
                return (
                    value => InCelsius(value, degrees) is >= -90 and <= 60 and var celsius ? celsius : null,
                    $"an air temperature in {degrees}"
                );
            case WeatherMeasure.Humidity when !IsPercent(column) && values.Max() is > 0 and <= 1:
                report.Assume("The humidity is never above 1, and was read as a fraction.");
                return (value => MathF.Round(value * 100, 3), "a humidity");
            case WeatherMeasure.Wind:
                float factor = MetresPerSecond(
                    new Label(IsImperial(table) ? "mph" : $"{column.Label.Text} {UnitInCells(column)}")
                );
                return (value => value * factor, "a wind speed");
            case WeatherMeasure.Cloud:
                CloudUnit parts = OfCloud(column, values, report);
                return (value => InPercent(value, parts), $"a cloud cover in {parts.ToString().ToLowerInvariant()}");
            case WeatherMeasure.Sunshine when column.Label.Words is [.., "j", "cm", "per", "hour" or "day"] words:
                float seconds = words[^1] == "hour" ? NodaConstants.SecondsPerHour : NodaConstants.SecondsPerDay;
                return (value => MathF.Round(value * 10_000 / seconds, 1), "a radiation");
            case WeatherMeasure.Sunshine when column.Label.Words.Intersect(["j", "kj", "mj"]).Any():
                report.Warn($"Column '{column.Shown}' is in joules, but was taken as it is for W/m². Convert it.");
                break;
        }

        return (value => value, "");
    }

    /// <summary>The number of a cell such as "41 °F" or "12 km/h".</summary>
    public static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> cell)
    {
        if (cell is [.., >= '0' and <= '9'] && !cell.Contains('/'))
        {
            return cell;
        }

        foreach (ValueMatch unit in UnitAfterNumber().EnumerateMatches(cell))
        {
            return cell[..unit.Index];
        }

        return cell;
    }

    public static TemperatureUnit? WrittenUnit(Label label) =>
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

    /// <summary>Asks if neither the file nor its values can tell.</summary>
    private static TemperatureUnit OfTemperature(Column column, Table table, float[] values, FileReport report)
    {
        TemperatureUnit? written = WrittenUnit(new Label($"{UnitInCells(column)} {column.Label.Text}"))
            ?? (
                table.Preset?.WholeDegreesAreFahrenheit != true ? (TemperatureUnit?)null
                : IsImperial(table) ? TemperatureUnit.Fahrenheit
                : TemperatureUnit.Celsius
            )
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
        float[] sorted = [.. values.Order()];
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

    private static CloudUnit OfCloud(Column column, float[] values, FileReport report)
    {
        bool Says(params string[] words) => column.Label.Words.Intersect(words).Any();
        float most = values.Max();
        CloudUnit? written =
            IsPercent(column) ? CloudUnit.Percent
            : Says("okta", "oktas", "octa", "octas", "eighths", "achtel")
            || column.Label.Text.Contains("/8", StringComparison.Ordinal)
                ? CloudUnit.Oktas
            : Says("tenths") ? CloudUnit.Tenths
            : most <= 1 && (Says("fraction", "frac") || column.Label.Words is [.., "0", "1"]) ? CloudUnit.Fraction
            : null;
        if ((report.Options.CloudUnit ?? written ?? (most is > 10 or <= 0 ? CloudUnit.Percent : null)) is { } known)
        {
            return known;
        }

        CloudUnit unit = (most, values.All(float.IsInteger)) switch
        {
            (<= 1, false) => CloudUnit.Fraction,
            (8 or 9, true) when values.Length >= EnoughForOktas => CloudUnit.Oktas,
            _ => throw report.Unanswered(
                $"The unit is unclear: the cloud cover in column '{column.Shown}' is never above {most}, so it may not be in percent.",
                Setting.CloudUnit
            ),
        };
        report.Assume(
            $"The cloud cover names no unit, and by its range was read as {(unit == CloudUnit.Oktas ? "oktas" : "a fraction")}.",
            Setting.CloudUnit
        );
        return unit;
    }

    // NOAA has written the same columns in whole degrees Fahrenheit, and later in Celsius with a decimal.
    private static bool IsImperial(Table table) =>
        table.Preset?.WholeDegreesAreFahrenheit == true
        && Array
            .Find(table.Columns, column => column.Role == ColumnRole.Temperature)
            ?.Values.All(cell => !Fraction().IsMatch(cell)) == true;

    private static string UnitInCells(Column column) =>
        column.Values.Select(cell => cell[WithoutUnit(cell).Length..]).FirstOrDefault(unit => unit != "", "");

    private static bool IsPercent(Column column) =>
        column.Label.Text.Contains('%')
        || column.Label.Words.Intersect(["pct", "percent", "percentage", "prozent"]).Any()
        || column.Values.Any(cell => cell.EndsWith('%'));

    private static float MetresPerSecond(Label wind) =>
        string.Concat(wind.Words) switch
        {
            var text when text.Contains("kmh", StringComparison.Ordinal) || text.Contains("kph", StringComparison.Ordinal) => 1
                / 3.6f,
            var text when text.Contains("mph", StringComparison.Ordinal) => 0.44704f,
            _ => wind.Words.Intersect(["kn", "kt", "kts", "knot", "knots"]).Any() ? 0.514444f : 1,
        };

    private static float InCelsius(float value, TemperatureUnit unit) =>
        unit switch
        {
            TemperatureUnit.Fahrenheit => (float)Math.Round((value - 32) / 1.8, 4),
            TemperatureUnit.Kelvin => (float)Math.Round(value - 273.15, 3),
            _ => value,
        };

    // Stations write -1 where they could not tell, and 9 oktas where fog hid the sky. Weather models overshoot a little.
    private static float? InPercent(float value, CloudUnit unit) =>
        (value, unit) switch
        {
            (-1, _) => float.NaN,
            (9, CloudUnit.Oktas) => 100,
            (_, CloudUnit.Oktas) => value * 12.5f,
            (_, CloudUnit.Tenths) => value * 10,
            (_, CloudUnit.Fraction) => MathF.Round(value * 100, 3),
            _ => value,
        }
            is not (< -1 or > 105)
                and var percent
            ? Math.Clamp(percent, 0, 100)
            : null;

    [GeneratedRegex("[.,][0-9]*[1-9]")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"(?<=[0-9])\s*(°\s*[CF]?|[CFK%]|m/?s|km/?h|kph|mph|kn|kts?|knots|W/?m[2²])$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitAfterNumber();
}
