using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>
/// Puts one measure on a grid. Each record's period is judged from its neighbours, because files and uploads mix periods:
/// daily history, say, and then hourly observations.
/// </summary>
internal sealed class WeatherAlignment(TimeGrid grid, DateTimeZone zone)
{
    private const int Neighbours = 10,
        FewestRegularSpacings = 3;

    // Allows for clocks that drift, and for days of 23 and 25 hours.
    private const double Tolerance = 0.1;

    private static readonly Duration Hour = Duration.FromHours(1),
        Day = Duration.FromDays(1);

    // How much later than its period a record may come. Hourly records are thus joined when up to six hours apart.
    private static readonly Duration LongestFilledGap = Duration.FromHours(5);

    /// <param name="records">In order of time.</param>
    public Series Of(IEnumerable<WeatherRecord> records, Func<WeatherRecord, float> measure)
    {
        ILookup<bool, WeatherRecord> byWholeDay = records
            .Where(record => !float.IsNaN(measure(record)))
            .ToLookup(record => record.IsWholeDay);
        Dictionary<Instant, Duration> periods = Periods([.. byWholeDay[false].Select(record => record.Time).Distinct()]);
        Point[] points =
        [
            .. byWholeDay[true].Select(record => new Point(record.Time, measure(record), Day)),
            .. byWholeDay[false].Select(record => new Point(record.Time, measure(record), periods[record.Time])),
        ];

        // Where they overlap, the finer records win.
        return Series.Overlay([
            Means(points.Where(point => point.IsDaily), StepsOfDay),
            Interpolated([.. points.Where(point => !point.IsDaily)]),
            Means(points.Where(point => point.Period.TotalMinutes < grid.Minutes * (1 - Tolerance)), time =>
                (grid.StepAt(time), grid.StepAt(time) + 1)
            ),
        ]);
    }

    private static Dictionary<Instant, Duration> Periods(Instant[] times)
    {
        double[] minutes = [.. times.Zip(times.Skip(1), (from, to) => (to - from).TotalMinutes)];
        return times
            .Index()
            .ToDictionary(
                time => time.Item,
                time =>
                    Period(minutes[Math.Max(time.Index - Neighbours, 0)..Math.Min(time.Index + Neighbours + 1, minutes.Length)])
            );
    }

    /// <summary>The median spacing. One over an hour counts only if it is regular, or patchy hourly records would hide their gaps.</summary>
    private static Duration Period(double[] minutes)
    {
        Array.Sort(minutes);
        Duration median = minutes is [] ? Hour : Duration.FromMinutes(minutes[minutes.Length / 2]);
        int alike = minutes.Count(spacing => IsNear(spacing, median));
        bool isRegular = alike >= FewestRegularSpacings && alike > minutes.Length / 2 && median <= Day * (1 + Tolerance);
        return median <= Hour || (isRegular && !IsNear(median.TotalMinutes, Hour)) ? median : Hour;
    }

    private static bool IsNear(double minutes, Duration period) =>
        Math.Abs(minutes - period.TotalMinutes) <= Tolerance * period.TotalMinutes;

    /// <summary>Gives each span of steps the mean of the points that belong to it.</summary>
    private static Series Means(IEnumerable<Point> points, Func<Instant, (int First, int End)> spanOf) =>
        Series.Overlay(
            points
                .GroupBy(point => spanOf(point.Time), point => point.Value)
                .Select(span => new Series(span.Key.First, [.. Enumerable.Repeat(span.Average(), span.Key.End - span.Key.First)]))
        );

    private (int First, int End) StepsOfDay(Instant time)
    {
        // Midnight UTC is how a date is written as a time. West of Greenwich it would fall on the day before.
        LocalDate day = time.InUtc().TimeOfDay == LocalTime.Midnight ? time.InUtc().Date : time.InZone(zone).Date;
        return (grid.FirstStepOf(day, zone), grid.FirstStepOf(day.PlusDays(1), zone));
    }

    private Series Interpolated(Point[] points)
    {
        if (points.Length == 0)
        {
            return default;
        }

        int first = grid.StepFrom(points[0].Time);
        float[] values = Series.Missing(grid.StepFrom(points[^1].End) - first);
        for (int i = 0; i < points.Length; i++)
        {
            // Before a long gap, and at the end, a record stands for the period that it opens.
            Point point = points[i];
            Point next =
                i + 1 < points.Length && points[i + 1].Time - point.End <= LongestFilledGap
                    ? points[i + 1]
                    : point with
                    {
                        Time = point.End,
                    };
            for (int step = grid.StepFrom(point.Time); step < grid.StepFrom(next.Time); step++)
            {
                double share = (grid.StartOf(step) - point.Time) / (next.Time - point.Time);
                values[step - first] = (float)(point.Value + (share * (next.Value - point.Value)));
            }
        }

        return new Series(first, values);
    }

    private readonly record struct Point(Instant Time, float Value, Duration Period)
    {
        public Instant End => Time + Duration.Max(Period, Hour);

        public bool IsDaily => IsNear(Period.TotalMinutes, Day);
    }
}
