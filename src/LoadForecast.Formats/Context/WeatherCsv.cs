using System.Globalization;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Formats.Context;

public static class WeatherCsv
{
    /// <summary>Sorted by location, issue and time. Coordinates and issues have columns only if some row has them.</summary>
    public static void Write(TextWriter writer, IEnumerable<WeatherRecord> records)
    {
        WeatherRecord[] rows =
        [
            .. records.OrderBy(row => row.Location, StringComparer.Ordinal).ThenBy(row => row.IssuedAt).ThenBy(row => row.Time),
        ];
        bool hasPlaces = rows.Any(row => row.Coordinates is not null);
        bool hasIssues = rows.Any(row => row.IssuedAt is not null);
        writer.Write("location,timestamp,temperature_c,humidity_pct,wind_speed_ms,solar_wm2,cloud_cover_pct");
        writer.Write(hasPlaces ? ",latitude,longitude" : "");
        writer.Write(hasIssues ? ",issued_at\n" : "\n");
        foreach (WeatherRecord row in rows)
        {
            string time = row.IsWholeDay ? row.Time.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture) : CsvText.Cell(row.Time);
            string measures = string.Join(',', Weather.Measures.Select(measure => CsvText.Cell(row[measure])));
            writer.Write($"{CsvText.Cell(row.Location)},{time},{measures}");
            writer.Write(
                hasPlaces
                    ? string.Create(CultureInfo.InvariantCulture, $",{row.Coordinates?.Latitude},{row.Coordinates?.Longitude}")
                    : ""
            );
            writer.Write(
                row.IssuedAt is { } issuedAt ? $",{CsvText.Cell(issuedAt)}\n"
                : hasIssues ? ",\n"
                : "\n"
            );
        }
    }
}
