using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Context;

/// <summary>Weather records or forecasts at any step, with any of the measures, and perhaps with locations and issues.</summary>
public static class WeatherFile
{
    private const int MostRecords = 20_000_000;

    public static IReadOnlyList<WeatherRecord> Read(Stream content, FileReport report) =>
        ContextTables.Read(content, report, byTime: true, table => Records(table, report)) is [_, ..] records
            ? WeatherContents.MeasuresIn(records) is []
                ? throw new InputException($"{report.Name} has times but no weather. Fill in the values of at least one measure.")
                : records
            : throw new InputException($"{report.Name} has a header but no weather. Add a row for each observation.");

    private static WeatherRecord[] Records(Table table, FileReport report)
    {
        var places = new WeatherPlaces(table);
        Column[] issue = IssueColumns.Assign(table);
        TimeRoles.Assign(table);
        var times = new TimeColumns(table, report);
        Column?[] measures = WeatherColumns.Find(table, report);
        if (table.Sample.Length == 0)
        {
            return [];
        }

        if (!times.HasDate || measures.All(column => column is null))
        {
            string wanted =
                times.HasDate ? "temperature, humidity, wind, sunshine or cloud cover"
                : issue is [] ? "dates"
                : $"the time that a row is for, since '{issue[0].Shown}' is when it was forecast";
            throw report.Unanswered($"The columns are unclear: none holds {wanted}. {table.Headings}", Setting.Columns);
        }

        List<(WeatherRecord Record, int Line)> rows = Rows(
            table,
            times,
            places,
            new IssueClock(table, issue, times, report),
            measures,
            report
        );
        var impossible = new OddRows(report);
        Func<float, int, float>[] converters = [.. Weather.Measures.Select(Converter)];
        WeatherRecord[] records =
        [
            .. rows.Select(row => row.Record.With(measure => converters[(int)measure](row.Record[measure], row.Line)))
                .GroupBy(record => (record.Location, record.IssuedAt, record.Time, record.IsWholeDay))
                .Select(same =>
                    same.Skip(1).Any()
                        ? same.First().With(measure => new Series(0, [.. same.Select(record => record[measure])]).Mean())
                        : same.First()
                ),
        ];
        impossible.RequireFew(rows.Count);
        if (records.Length < rows.Count)
        {
            report.Warn(
                "Some times come more than once, and the mean of each was taken. If they are of several places or forecasts, say which column holds the location or the time of issue.",
                Setting.Columns
            );
        }

        return records;

        Func<float, int, float> Converter(WeatherMeasure measure)
        {
            float[] values = [.. rows.Select(row => row.Record[measure]).Where(float.IsFinite)];
            if (values is [] || measures[(int)measure] is not { } column)
            {
                return (value, _) => value;
            }

            (Func<float, float?> convert, string expected) = WeatherUnits.Of(measure, column, table, values, report);
            float SetAside(float value, int line)
            {
                impossible.Add(
                    $"{table.Place(line, column.Index)}: {value} is not {expected}.",
                    "Correct it, or name the right unit.",
                    rows.Count
                );
                return float.NaN;
            }

            return (value, line) => float.IsNaN(value) ? value : convert(value) ?? SetAside(value, line);
        }
    }

    private static List<(WeatherRecord, int)> Rows(
        Table table,
        TimeColumns times,
        WeatherPlaces places,
        IssueClock issues,
        Column?[] measures,
        FileReport report
    )
    {
        var oddRows = new OddRows(report);
        var oddValues = new OddRows(report);
        var numbers = new WeatherNumbers(table, measures, oddValues, report);
        var clock = new WeatherClock(table, times, report);
        report.ThrowIfOpen();
        List<(WeatherRecord, int)> records = [];
        using Rows row = table.Open();

        Func<WeatherMeasure, float> number = measure => numbers.Of(row, measure);
        int seen = 0;
        while (row.Next())
        {
            seen++;
            if (times.TryRead(row, out RowTime time) is >= 0 and var faulty)
            {
                if (ContextTables.IsAside(row, faulty, measures.OfType<Column>()))
                {
                    report.Warn($"Line {row.Line} has no time, and was passed over.");
                }
                else
                {
                    oddRows.Add(times.Problem(row, faulty), TimeColumns.Remedy(row, faulty), seen);
                }

                continue;
            }

            table.CheckWidth(row, report);
            WeatherRecord values = new WeatherRecord(default, float.NaN).With(number);

            // A weather service's summaries of a day or month stand between its observations, and local files pad the skipped hour.
            if (
                Weather.Measures.All(measure => float.IsNaN(values[measure]))
                && (table.Preset is not null || clock.IsSkipped(time))
            )
            {
                continue;
            }

            if (report.Options.SkippedHour == SkippedHour.Drop && clock.IsSkipped(time))
            {
                report.SetAside($"line {row.Line} is in the hour that the clocks skip.");
                continue;
            }

            ((string location, Coordinates? at), Instant? issuedAt) = (places.Of(row), issues.Of(row));
            (Instant when, bool isWholeDay) =
                records.Count < MostRecords
                    ? clock.Of(time, new WeatherSource(location, issuedAt), row)
                    : throw table.Fault(row, 0, $"there are over {MostRecords:N0} rows. Thin or split the file.");
            var record = values with
            {
                Time = when,
                IsWholeDay = isWholeDay,
                Location = location,
                Coordinates = at,
                IssuedAt = issuedAt,
            };
            records.Add((record, row.Line));
        }

        oddRows.RequireFew(seen);
        oddValues.RequireFew(numbers.Count);
        report.ThrowIfOpen();
        return records;
    }
}
