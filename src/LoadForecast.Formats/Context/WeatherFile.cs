using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Context;

/// <summary>Temperatures at any step, with humidity, wind and sunshine if there are any.</summary>
public static class WeatherFile
{
    private const int MostRecords = 20_000_000;

    public static IReadOnlyList<WeatherRecord> Read(Stream content, FileReport report) =>
        ContextTables.Read(content, report, byTime: true, table => Records(table, report)) is [_, ..] records
            ? records
            : throw new InputException($"{report.Name} has a header but no weather. Add a row for each observation.");

    private static IEnumerable<WeatherRecord> Records(Table table, FileReport report)
    {
        TimeRoles.Assign(table);
        (var times, Column?[] measures) = (new TimeColumns(table, report), WeatherColumns.Find(table));
        if (table.Sample.Length == 0)
        {
            return [];
        }

        if (!times.HasDate || measures[0] is not { } temperature)
        {
            throw report.Unanswered(
                $"The columns are unclear: none holds {(times.HasDate ? "temperatures" : "dates")}. {table.Headings}",
                Setting.Columns
            );
        }

        List<(WeatherRecord Record, int Line)> rows = Rows(table, times, measures, report);
        TemperatureUnit unit = WeatherColumns.UnitOf(
            temperature,
            table,
            [.. rows.Select(row => row.Record.TemperatureC)],
            report
        );
        float wind = measures[2] is { } speed ? WeatherColumns.MetresPerSecond(speed.Label) : 1;
        if (rows.Count > rows.DistinctBy(row => (row.Record.Time, row.Record.IsWholeDay)).Count())
        {
            report.Warn("Some times come more than once, as from several stations. The mean of each was taken.");
        }

        return rows.Select(row =>
                row.Record with
                {
                    TemperatureC = InCelsius(row.Record.TemperatureC, unit) is not (< -90 or > 60) and var celsius
                        ? celsius
                        : throw new InputException(
                            $"{table.Place(row.Line, temperature.Index)}: {row.Record.TemperatureC} is not an air temperature in {unit}. Correct it, or name the right unit."
                        ),
                    WindSpeedMs = row.Record.WindSpeedMs * wind,
                }
            )
            .GroupBy(record => (record.Time, record.IsWholeDay))
            .Select(same => same.Skip(1).Any() ? Mean([.. same]) : same.First());
    }

    private static WeatherRecord Mean(WeatherRecord[] records)
    {
        float Of(Func<WeatherRecord, float> measure) => new Series(0, [.. records.Select(measure)]).Mean();
        return records[0] with
        {
            TemperatureC = Of(record => record.TemperatureC),
            HumidityPercent = Of(record => record.HumidityPercent),
            WindSpeedMs = Of(record => record.WindSpeedMs),
            SolarWm2 = Of(record => record.SolarWm2),
        };
    }

    private static float InCelsius(float value, TemperatureUnit unit) =>
        unit switch
        {
            TemperatureUnit.Fahrenheit => (float)Math.Round((value - 32) / 1.8, 4),
            TemperatureUnit.Kelvin => (float)Math.Round(value - 273.15, 3),
            _ => value,
        };

    private static List<(WeatherRecord, int)> Rows(Table table, TimeColumns times, Column?[] measures, FileReport report)
    {
        var numbers = new NumberParser(
            measures.OfType<Column>().SelectMany(column => column.Values),
            table.Sheet.Separator,
            report
        );
        var clock = new WeatherClock(table, times, report);
        report.ThrowIfOpen();
        List<(WeatherRecord, int)> records = [];
        using Rows row = table.Open();

        // Stations write M, -99.9 or 9999 for what they did not observe.
        float Number(Column? column) =>
            row[column?.Index ?? -1] is "M" ? float.NaN
            : !numbers.TryParse(row[column?.Index ?? -1].TrimEnd("°%CF "), out double value)
                ? throw table.Fault(
                    row,
                    column!.Index,
                    $"{InputException.Quote(row[column.Index])} is not a usable number. Correct it, or leave it blank if it is missing."
                )
            : value is <= -99 or 999.9 or >= 9999 ? float.NaN
            : (float)value;
        while (row.Next())
        {
            if (times.TryRead(row, out RowTime time) is >= 0 and var faulty)
            {
                report.Warn(
                    ContextTables.IsAside(row, faulty, measures.OfType<Column>())
                        ? $"Line {row.Line} has no time, and was passed over."
                        : throw times.Fault(row, faulty)
                );
                continue;
            }

            table.CheckWidth(row);
            (Instant when, bool isWholeDay) =
                records.Count < MostRecords
                    ? clock.Of(time, row)
                    : throw table.Fault(row, 0, $"there are over {MostRecords:N0} rows. Thin or split the file.");
            records.Add(
                (
                    new WeatherRecord(when, Number(measures[0]), Number(measures[1]), Number(measures[2]), Number(measures[3]))
                    {
                        IsWholeDay = isWholeDay,
                    },
                    row.Line
                )
            );
        }

        return records;
    }
}
