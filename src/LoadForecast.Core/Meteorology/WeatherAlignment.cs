using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>
/// Puts one measure on a grid. Each record's period is judged from its neighbours, because files and uploads mix periods:
/// daily history, say, and then hourly observations.
/// </summary>
internal sealed class WeatherAlignment
{
    private const int Neighbours = 10;
    private const int FewestRegularSpacings = 3;

    // Allows for clocks that drift, and for days of 23 and 25 hours.
    private const double Tolerance = 0.1;

    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly Duration Day = Duration.FromDays(1);

    // How much later than its period a record may come. Hourly records are thus joined when up to six hours apart.
    private static readonly Duration LongestFilledGap = Duration.FromHours(5);

    private readonly TimeGrid _grid;
    private readonly DateTimeZone _zone;
    private readonly Point[] _daily;
    private readonly Point[] _finer;

    /// <param name="records">In order of time. Of two values for one time, the first counts.</param>
    public WeatherAlignment(IEnumerable<WeatherRecord> records, WeatherMeasure measure, TimeGrid grid, DateTimeZone zone)
    {
        _grid = grid;
        _zone = zone;
        ILookup<bool, WeatherRecord> byWholeDay = records
            .Where(record => !float.IsNaN(record[measure]))
            .DistinctBy(record => (record.Time, record.IsWholeDay))
            .ToLookup(record => record.IsWholeDay);
        Dictionary<Instant, Duration> periods = Periods([.. byWholeDay[false].Select(record => record.Time)]);
        Point[] points =
        [
            .. byWholeDay[true].Select(record => new Point(record.Time, record[measure], Day)),
            .. byWholeDay[false].Select(record => new Point(record.Time, record[measure], periods[record.Time])),
        ];
        _daily = [.. points.Where(point => point.IsDaily).OrderBy(point => point.Time)];
        _finer = [.. points.Where(point => !point.IsDaily)];

        // Where they overlap, the finer records win.
        Values = Series.Overlay([
            Means(_daily, StepsOfDay),
            Interpolated(_finer),
            Means(_finer.Where(IsFinerThanGrid), time => (grid.StepAt(time), grid.StepAt(time) + 1)),
        ]);
    }

    public Series Values { get; }

    /// <summary>
    /// The step before which no value owes anything to a record from after this time. Values are interpolated towards the next
    /// record, and a day's mean is known only once the day is over.
    /// </summary>
    public int SettledUntil(Instant time)
    {
        int now = _grid.StepAt(time);
        int until = int.MinValue;
        if (CountWhile(_finer, point => point.Time <= time) is > 0 and var known)
        {
            Point last = _finer[known - 1];
            until = _grid.StepAt(last.Time) + (IsFinerThanGrid(last) ? 0 : 1);
        }

        int days = CountWhile(_daily, point => StepsOfDay(point.Time).End <= now);
        until = days > 0 ? Math.Max(until, StepsOfDay(_daily[days - 1].Time).End) : until;
        return days < _daily.Length ? Math.Min(until, StepsOfDay(_daily[days].Time).First) : until;
    }

    // By bisection, because every origin of a backtest asks.
    private static int CountWhile(Point[] points, Func<Point, bool> holds)
    {
        int low = 0;
        int high = points.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = holds(points[middle]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private bool IsFinerThanGrid(Point point) => point.Period.TotalMinutes < _grid.Minutes * (1 - Tolerance);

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
        LocalDate day = time.InUtc().TimeOfDay == LocalTime.Midnight ? time.InUtc().Date : time.InZone(_zone).Date;
        return (_grid.FirstStepOf(day, _zone), _grid.FirstStepOf(day.PlusDays(1), _zone));
    }

    private Series Interpolated(Point[] points)
    {
        if (points.Length == 0)
        {
            return default;
        }

        int first = _grid.StepFrom(points[0].Time);
        float[] values = Series.Missing(_grid.StepFrom(points[^1].End) - first);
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
            for (int step = _grid.StepFrom(point.Time); step < _grid.StepFrom(next.Time); step++)
            {
                double share = (_grid.StartOf(step) - point.Time) / (next.Time - point.Time);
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
