using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Formats.Context;

/// <summary><c>timestamp,temperature_c</c> at any step, with <c>humidity_pct</c>, <c>wind_speed_ms</c> and <c>solar_wm2</c> if there are any.</summary>
public static class WeatherCsv
{
    private const string Time = "timestamp",
        Temperature = "temperature_c";

    public static IReadOnlyList<WeatherRecord> Read(Stream stream, string name) =>
        CsvTable.Read(stream, name, [Time, Temperature], table =>
        {
            (int time, int temperature) = (table.IndexOf(Time), table.IndexOf(Temperature));
            (int humidity, int wind, int solar) = (
                table.IndexOf("humidity_pct"),
                table.IndexOf("wind_speed_ms"),
                table.IndexOf("solar_wm2")
            );
            List<WeatherRecord> records = [];
            HashSet<LocalDate> days = [];
            while (table.NextRow())
            {
                LocalDate? day = WholeDay(table.Text(time));
                if (day is { } date && !days.Add(date))
                {
                    throw table.Fault(
                        time,
                        $"{date:uuuu-MM-dd} comes twice. Give one row for each day, or add the time like 2013-06-01T14:00:00Z."
                    );
                }

                float celsius = table.Number(temperature);
                records.Add(
                    celsius is < -90 or > 60
                        ? throw table.Fault(
                            temperature,
                            $"{CsvText.Cell(celsius)} is not an air temperature in Celsius. Convert Fahrenheit or Kelvin first."
                        )
                        : new WeatherRecord(
                            day?.AtMidnight().InUtc().ToInstant() ?? Instant.FromUnixTimeSeconds(table.UnixSeconds(time)),
                            celsius,
                            table.Number(humidity),
                            table.Number(wind),
                            table.Number(solar)
                        )
                        {
                            IsWholeDay = day is not null,
                        }
                );
            }

            return records.Count > 0
                ? records
                : throw new InputException(
                    $"{InputException.Printable(name)} has a header but no weather. Add a row for each observation."
                );
        });

    public static void Write(TextWriter writer, TimeGrid grid, Series temperatureC)
    {
        writer.Write($"{Time},{Temperature}\n");
        foreach ((int step, float celsius) in temperatureC.Measured())
        {
            writer.Write($"{CsvText.Cell(grid.StartOf(step))},{CsvText.Cell(celsius)}\n");
        }
    }

    private static LocalDate? WholeDay(ReadOnlySpan<char> stamp) =>
        stamp.Length == "2013-06-01".Length
        && LocalDatePattern.Iso.Parse(stamp.ToString()) is { Success: true, Value.Year: >= 1970 and < 2100 } day
            ? day.Value
            : null;
}
