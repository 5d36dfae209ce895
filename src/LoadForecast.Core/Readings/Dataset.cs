using LoadForecast.Core.Customers;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Readings;

/// <summary>A portfolio's readings in memory, or those of a partition, with their calendar and weather.</summary>
public sealed record Dataset
{
    internal const string NoReadings = "There are no readings. Supply at least one meter with values.";

    private readonly Setting _setting;
    private readonly Lazy<Census> _census;
    private readonly Lazy<ReportedTime> _time;

    public Dataset(
        TimeGrid grid,
        DateTimeZone zone,
        IEnumerable<Meter> meters,
        WeatherArchive? weather = null,
        IEnumerable<LocalDate>? holidays = null
    )
        : this(Whole([.. meters], grid, zone, weather ?? new WeatherArchive([], grid, zone), holidays ?? [])) { }

    private Dataset((Setting Setting, IEnumerable<Meter> Meters) parts)
    {
        (Setting setting, IEnumerable<Meter> meters) = parts;
        _setting = setting;
        Weather = setting.Weather;
        Calendar = setting.Calendar;
        Customers =
        [
            .. meters
                .Where(meter => !meter.Load.IsEmpty || meter.IsContracted)
                .OrderBy(meter => meter.Id, StringComparer.Ordinal)
                .Select(meter => meter with { Weather = setting.AsFelt(setting.Locator.Of(meter) ?? Weather.Overall) }),
        ];
        Meters = [.. Customers.Where(meter => !meter.Load.IsEmpty)];
        if (Meters.Count == 0 && setting.PartitionFrom is null)
        {
            throw new InputException(NoReadings);
        }

        (First, End) = setting.Portfolio?.Steps ?? StepsOf(Meters, setting.PartitionFrom ?? int.MinValue);
        _census = new(() => setting.Portfolio ?? Census.Of(Meters, new StepRange(First, End), Calendar));
        _time = new(() => new ReportedTime(Census.AnyReading, Calendar.StepsPerDay));
    }

    /// <summary>Some of a portfolio's meters, or none. It knows of no others until it is put <see cref="Within"/> the portfolio.</summary>
    /// <param name="first">The step from which their readings are whole.</param>
    public static Dataset Partition(
        IEnumerable<Meter> meters,
        int first,
        LocalCalendar calendar,
        WeatherArchive weather,
        MeterLocator locator
    ) => new((new Setting(calendar, weather, locator, site => site) { PartitionFrom = first }, meters));

    /// <summary>The meters that have a reading, in the order of their ids.</summary>
    public IReadOnlyList<Meter> Meters { get; }

    /// <summary>The same, and among them the contracted meters that have no reading yet.</summary>
    public IReadOnlyList<Meter> Customers { get; }

    public WeatherArchive Weather { get; }

    /// <summary>Tells of the meters whose location is not known, or is null if there are none.</summary>
    public string? LocationWarning => _setting.Locator.Warning(Meters);

    /// <summary>That of the portfolio that it is within, or else its own.</summary>
    public Census Census => _census.Value;

    public LocalCalendar Calendar { get; }

    public int First { get; }

    /// <summary>The step after the last reading. One that is held back counts, unless it is misdated.</summary>
    public int End { get; }

    public LocalDate FirstDay => Calendar[First].Date;

    public LocalDate LastDay => Calendar[End - 1].Date;

    /// <summary>The same data without the readings before a local day.</summary>
    public Dataset From(LocalDate day)
    {
        int first = Calendar.StartOf(day);
        if (first >= End && _setting.PartitionFrom is null)
        {
            throw new InputException(
                $"The readings end on {LastDay:uuuu-MM-dd}, before training would start on {day:uuuu-MM-dd}. Choose an earlier start."
            );
        }

        return first <= First && _setting.PartitionFrom is null ? this : Between(first, int.MaxValue);
    }

    /// <summary>A meter whose readings all lie before these steps is dropped, lest it pass for a joiner, unless its dates tell more.</summary>
    public Dataset Between(int first, int end) =>
        With(
            Customers
                .Where(meter => meter.Load.IsEmpty || meter.Load.End > first || meter.Supply.KnowsEnds)
                .Select(meter => meter.Between(first, end))
        );

    /// <summary>As <see cref="Meter.KnownAt"/>.</summary>
    public Dataset KnownAt(int cutoff) =>
        Meters.SelectMany(meter => meter.Holds).Any(hold => hold.ReleasedAt <= cutoff)
            ? With(Customers.Select(meter => meter.KnownAt(cutoff)))
            : this;

    /// <summary>As <see cref="Meter.InHindsight"/>.</summary>
    public Dataset InHindsight() => KnownAt(int.MaxValue);

    /// <summary>Other meters, with the same calendar and locations.</summary>
    public Dataset With(IEnumerable<Meter> meters) => new((_setting, meters));

    /// <param name="asFelt">Gives the weather that the meters at a location are to have.</param>
    public Dataset With(IEnumerable<Meter> meters, Func<ISiteWeather, ISiteWeather> asFelt) =>
        new((_setting with { AsFelt = asFelt }, meters));

    /// <summary>The calendar and the weather alone, as a partition without meters.</summary>
    public Dataset WithoutMeters() => new((_setting with { PartitionFrom = First }, []));

    /// <summary>The same meters as a partition of a portfolio. Its period, lateness and attendance are then the portfolio's.</summary>
    public Dataset Within(Census portfolio) =>
        new((_setting with { Portfolio = portfolio, PartitionFrom = portfolio.Steps.First }, Customers));

    /// <summary>
    /// The step up to which at least half of the meters have readings that a model may use, going by those before a limit. One early
    /// or misdated meter does not move it, and those that have left do not hold it back.
    /// </summary>
    public int ArrivedBy(int limit) => Census.EndOfMost(limit, meters => meters.Ordinary, Calendar.StepsPerDay);

    /// <summary>The same with the abnormal readings, which are not late.</summary>
    public int ReportedBy(int limit) => Census.EndOfMost(limit, meters => meters.Reported, Calendar.StepsPerDay);

    /// <summary>Who is silent, going by the readings before a cut-off.</summary>
    public Attendance AttendanceAt(int cutoff) => new(Census.Silences, _time.Value, Calendar, cutoff, ArrivedBy(cutoff));

    private static (Setting, IEnumerable<Meter>) Whole(
        Meter[] meters,
        TimeGrid grid,
        DateTimeZone zone,
        WeatherArchive weather,
        IEnumerable<LocalDate> holidays
    )
    {
        (int first, int end) = StepsOf([.. meters.Where(meter => !meter.Load.IsEmpty)], int.MinValue);
        var calendar = new LocalCalendar(grid, zone, holidays, first, end);
        return (new Setting(calendar, weather, new MeterLocator(weather, meters), site => site), meters);
    }

    private static StepRange StepsOf(IReadOnlyList<Meter> meters, int from) =>
        meters.Max(meter => meter.HeardUntil(int.MaxValue)) is { } end
            ? new StepRange(Math.Min(Math.Max(meters.Min(meter => meter.Load.First), from), end - 1), end)
            : default;

    /// <summary>All but the meters.</summary>
    private sealed record Setting(
        LocalCalendar Calendar,
        WeatherArchive Weather,
        MeterLocator Locator,
        Func<ISiteWeather, ISiteWeather> AsFelt
    )
    {
        public int? PartitionFrom { get; init; }

        public Census? Portfolio { get; init; }
    }
}
