using System.Text.RegularExpressions;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Context;

/// <summary>Finds the columns of a table that hold weather measures.</summary>
internal static partial class WeatherColumns
{
    // In the order of WeatherMeasure.
    private static readonly (Terms Term, ColumnRole Role)[] Measures =
    [
        (Terms.Temperature, ColumnRole.Temperature),
        (Terms.Humidity, ColumnRole.Humidity),
        (Terms.Wind, ColumnRole.Wind),
        (Terms.Sunshine, ColumnRole.Sunshine),
        (Terms.Cloud, ColumnRole.Cloud),
    ];

    /// <summary>A column for each <see cref="WeatherMeasure"/>, or null where there is none.</summary>
    public static Column?[] Find(Table table, FileReport report) =>
        [
            .. Weather.Measures.Select(measure =>
            {
                (Terms term, ColumnRole role) = Measures[(int)measure];
                if (Array.Find(table.Columns, column => column.Role == role) is { } mapped)
                {
                    return mapped;
                }

                Column[] named =
                [
                    .. table
                        .Columns.Where(column =>
                            column.Role is null && Names(column.Label, term) && (column.Values.Length == 0 || HasNumbers(column))
                        )
                        .OrderBy(column => (column.Values.Length == 0, column.Label.Rest.Length)),
                ];
                if (named is [var first, { Values.Length: > 0 } second, ..])
                {
                    report.Warn(
                        $"The {measure.InWords()} was read from column '{first.Shown}', and not from '{second.Shown}'. If they are places, give each its own rows and a column location.",
                        Setting.Columns
                    );
                }

                named.FirstOrDefault()?.Role = role;
                return named.FirstOrDefault();
            }),
        ];

    /// <summary>Whether it holds numbers, perhaps with their unit as in "88.0%".</summary>
    public static bool IsNumeric(Column column) =>
        column.Mostly(cell => NumberParser.LooksLikeNumber(WeatherUnits.WithoutUnit(cell)));

    /// <summary>Whether a table with these columns of numbers, none of which says energy, is one of weather.</summary>
    public static bool AreOfWeather(Column[] numbers)
    {
        // "Solar" alone is what panels made.
        static bool IsMeasure(Label label) =>
            Measures.Any(measure => Names(label, measure.Term))
            && (!label.Has(Terms.Generation) || Irradiance().IsMatch(label.Text));
        static bool IsBeside(Label label) =>
            label.Has((Terms.AnyWeather & ~Terms.Sunshine) | Terms.Other | Terms.Remark | Terms.Status)
            || label.IsOnly(Terms.AnyMeter)
            || label.Words.Intersect(["location", "pressure", "rain", "precipitation", "precip", "snow", "lead", "step"]).Any();
        int measures = numbers.Count(column => IsMeasure(column.Label));
        int others = numbers.Count(column =>
            !IsMeasure(column.Label) && !IsBeside(column.Label) && !column.Label.Has(Terms.Sunshine)
        );

        // Among other names, "Temperature Labs" may be a meter.
        return measures > others || numbers.Any(column => Names(column.Label, Terms.Temperature) && !column.Label.IsPlainName);
    }

    // A column of words, such as "Overcast", is passed over. One with digits is read, so that a faulty cell gets its message.
    private static bool HasNumbers(Column column) =>
        column.Values.Any(cell => cell.AsSpan(0, Math.Min(cell.Length, 2)).ContainsAnyInRange('0', '9'));

    private static bool Names(Label label, Terms measure) =>
        measure switch
        {
            Terms.Temperature when label.Text.Contains('°') && WeatherUnits.WrittenUnit(label) is not null => true,
            Terms.Cloud when label.Words.Intersect(["base", "height", "ceiling", "type", "mid", "medium"]).Any() => false,
            Terms.Cloud when IsAlone(label, "cloud") => true,
            Terms.Sunshine when IsAlone(label, "sun") || IsAlone(label, "sunshine") => true,
            _ => label.Has(measure),
        }
        && !label.Has(Terms.Derived)
        && label.Unit is null or EnergyUnit.W;

    // Beside other words, these may be part of a meter's name.
    private static bool IsAlone(Label label, string word) =>
        label.Words.Except(["pct", "percent", "tenths", "0", "1", "8", "w", "m", "m2", "wm2"]).SequenceEqual([word]);

    [GeneratedRegex(@"m(2|²|\^2|-2)|radia|ghi", RegexOptions.IgnoreCase)]
    private static partial Regex Irradiance();
}
