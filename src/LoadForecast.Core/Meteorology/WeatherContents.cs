using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>What some rows of weather hold.</summary>
/// <param name="Issues">The times of issue, the oldest first.</param>
/// <param name="Locations">Those that are named.</param>
public sealed record WeatherContents(
    int Records,
    int ForecastRows,
    IReadOnlyList<Instant> Issues,
    IReadOnlyList<string> Locations,
    IReadOnlyList<WeatherMeasure> Measures
)
{
    public static WeatherContents Of(IReadOnlyList<WeatherRecord> rows) =>
        new(
            rows.Count(row => row.IssuedAt is null),
            rows.Count(row => row.IssuedAt is not null),
            [.. rows.Select(row => row.IssuedAt).Distinct().OfType<Instant>().Order()],
            [
                .. rows.Select(row => row.Location)
                    .Distinct(StringComparer.OrdinalIgnoreCase)
                    .Where(name => name != "")
                    .Order(StringComparer.Ordinal),
            ],
            MeasuresIn(rows)
        );

    public static WeatherMeasure[] MeasuresIn(IReadOnlyList<WeatherRecord> rows) =>
        [.. Weather.Measures.Where(measure => rows.Any(row => !float.IsNaN(row[measure])))];

    /// <summary>"48 weather records and 72 forecast rows in 2 issues, for 3 locations".</summary>
    public override string ToString()
    {
        string records = Wording.Count(Records, "weather record");
        string forecasts = $"{Wording.Count(ForecastRows, "forecast row")} in {Wording.Count(Issues.Count, "issue")}";
        return (
                ForecastRows == 0 ? records
                : Records == 0 ? forecasts
                : $"{records} and {forecasts}"
            ) + (Locations.Count == 0 ? "" : $", for {Wording.Count(Locations.Count, "location")}");
    }
}
