using System.Globalization;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>What a preview shows of each kind of content.</summary>
internal static class PreviewSample
{
    private const int Rows = 6;
    private const int MostAttributes = 8;

    public static Sample Of(IReadOnlyList<MeterReadings> meters, TimeGrid grid, DateTimeZone zone)
    {
        MeterReadings shown = meters[0].On(grid);
        Register[] channels =
        [
            .. new[] { Channel.Import, Channel.Export }.Select(shown.Whole).Where(channel => !channel.Kwh.IsEmpty),
        ];
        Series any = Series.Overlay(channels.Select(channel => channel.Kwh));
        LocalDateTime Local(int step) => grid.StartOf(step).InZone(zone).LocalDateTime;
        string[] Row(int step) =>
            [
                shown.Id,
                Clock(Local(step)),
                CsvText.Cell(grid.StartOf(step)),
                .. channels.Select(channel => CsvText.Cell(channel.Kwh[step])),
                channels.Any(channel => channel.MarksBetween(step, step + 1)[0].Remarks.HasFlag(Remarks.Estimated))
                    ? "Yes"
                    : "No",
            ];

        // The first day with most readings, of the first week.
        int[] day = any.Before(any.First + (7 * grid.StepsPerDay))
            .Measured()
            .Select(reading => reading.Step)
            .GroupBy(step => Local(step).Date)
            .MaxBy(steps => steps.Count())
            ?.ToArray()
            ?? [];
        day = day is [] ? [] : [.. Enumerable.Range(day[0], day[^1] - day[0] + 1)];
        (Instant First, Instant Last)[] spans =
        [
            .. meters.SelectMany(
                meter => meter.Registers.Where(register => !register.Kwh.IsEmpty),
                (meter, register) => (meter.Grid.StartOf(register.Kwh.First), meter.Grid.StartOf(register.Kwh.End - 1))
            ),
        ];
        return new Sample(
            [
                new("Meters", $"{meters.Count:N0}"),
                new("Interval", $"{grid.Minutes} minutes"),
                .. spans is []
                    ? Array.Empty<Fact>()
                    : [Period(spans.Min(span => span.First).InZone(zone).Date, spans.Max(span => span.Last).InZone(zone).Date)],
            ],
            ["Meter", "Interval starts", "In UTC", .. channels.Select(channel => $"{channel.Channel} (kWh)"), "Estimated"],
            [.. any.Measured().Take(Rows).Select(reading => Row(reading.Step))]
        )
        {
            Day = day is []
                ? null
                : new SampleDay(
                    $"{shown.Id} on {Date(Local(day[0]).Date)}",
                    $"kWh per {grid.Minutes} minutes",
                    [.. day.Select(step => Local(step).ToDateTimeUnspecified())],
                    channels.ToDictionary(
                        channel => $"{channel.Channel}",
                        channel => day.Select(step => channel.Kwh[step]).ToArray()
                    )
                ),
            Findings = meters
                .SelectMany(meter => MeterQuality.Of(meter.Whole(Channel.Import), meter.Grid).Findings)
                .CountBy(finding => finding.Kind)
                .ToDictionary(),
        };
    }

    /// <summary>The first location's records or, if it has none, its newest forecast.</summary>
    public static Sample Of(IReadOnlyList<WeatherRecord> rows, WeatherContents contents, DateTimeZone zone)
    {
        LocalDateTime Local(WeatherRecord row) => row.Time.InZone(row.IsWholeDay ? DateTimeZone.Utc : zone).LocalDateTime;
        WeatherRecord[] first =
        [
            .. rows.Where(row => row.Location == rows[0].Location)
                .GroupBy(row => row.IssuedAt ?? Instant.MaxValue)
                .MaxBy(issue => issue.Key)!
                .OrderBy(row => row.Time)
                .Take(48),
        ];
        List<(string Heading, Func<WeatherRecord, string> Cell)> columns =
        [
            ("Time", row => row.IsWholeDay ? Date(Local(row).Date) : Clock(Local(row))),
            .. contents.Measures.Select<WeatherMeasure, (string, Func<WeatherRecord, string>)>(measure =>
                ($"{Name(measure)} ({measure.Unit()})", row => CsvText.Cell(MathF.Round(row[measure], 2)))
            ),
        ];
        if (contents.Locations.Count > 0)
        {
            columns.Insert(0, ("Location", row => row.Location));
        }

        if (first[0].IssuedAt is { } issuedAt)
        {
            columns.Add(("Issued", _ => Clock(issuedAt.InZone(zone).LocalDateTime)));
        }

        (string Name, int Count)[] counts =
        [
            ("Records", contents.Records),
            ("Forecast rows", contents.ForecastRows),
            ("Issues", contents.Issues.Count),
            ("Locations", contents.Locations.Count),
        ];
        WeatherMeasure drawn = WeatherContents.MeasuresIn(first).FirstOrDefault(contents.Measures[0]);
        return new Sample(
            [
                .. counts.Where(fact => fact.Count > 0).Select(fact => new Fact(fact.Name, $"{fact.Count:N0}")),
                Period(Local(rows.MinBy(row => row.Time)).Date, Local(rows.MaxBy(row => row.Time)).Date),
            ],
            [.. columns.Select(column => column.Heading)],
            [.. first.Take(Rows).Select(row => columns.ConvertAll(column => column.Cell(row)))]
        )
        {
            Day = new SampleDay(
                (first[0].IssuedAt is null ? "The first records" : "The start of the newest forecast")
                    + (first[0].Location == "" ? "" : $" for {first[0].Location}"),
                drawn.Unit(),
                [.. first.Select(row => Local(row).ToDateTimeUnspecified())],
                new Dictionary<string, float[]> { [Name(drawn)] = [.. first.Select(row => row[drawn])] }
            ),
        };
    }

    public static Sample Of(IReadOnlyList<LocalDate> holidays) =>
        new(
            [
                new("Holidays", $"{holidays.Count:N0}"),
                .. holidays.Count > 0 ? [Period(holidays.Min(), holidays.Max())] : Array.Empty<Fact>(),
            ],
            ["Date", "Weekday"],
            [.. holidays.Take(Rows).Select(day => new[] { Date(day), $"{day.DayOfWeek}" })]
        );

    public static Sample Of(IReadOnlyDictionary<string, Dictionary<string, string>> meters)
    {
        string[] names = [.. meters.Values.SelectMany(attributes => attributes.Keys).Distinct()];
        return new Sample(
            [new("Meters", $"{meters.Count:N0}"), new("Attributes", $"{names.Length:N0}")],
            ["Meter", .. names.Take(MostAttributes)],
            [
                .. meters
                    .Take(Rows)
                    .Select(meter =>
                        (string[])
                            [meter.Key, .. names.Take(MostAttributes).Select(name => meter.Value.GetValueOrDefault(name, ""))]
                    ),
            ]
        );
    }

    private static Fact Period(LocalDate first, LocalDate last) =>
        new("Period", first == last ? Date(first) : $"{Date(first)} to {Date(last)}");

    private static string Name(WeatherMeasure measure) => measure == WeatherMeasure.Cloud ? "Cloud cover" : $"{measure}";

    private static string Date(LocalDate day) => day.ToString("d MMM yyyy", CultureInfo.InvariantCulture);

    private static string Clock(LocalDateTime time) => time.ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);
}
