using LoadForecast.Core.Customers;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Readings;

/// <summary>A portfolio's readings in memory, with their calendar and weather.</summary>
public sealed record Dataset
{
    // Has a value at each step where any meter has one.
    private readonly Series _anyReading;

    private readonly MeterLocator _locator;
    private readonly Func<ISiteWeather, ISiteWeather> _asFelt;
    private readonly Lazy<Silences> _silences;

    public Dataset(
        TimeGrid grid,
        DateTimeZone zone,
        IEnumerable<Meter> meters,
        WeatherArchive? weather = null,
        IEnumerable<LocalDate>? holidays = null
    )
        : this(grid, zone, [.. meters], weather ?? new WeatherArchive([], grid, zone), holidays ?? [], locator: null, site =>
            site
        ) { }

    private Dataset(
        TimeGrid grid,
        DateTimeZone zone,
        Meter[] meters,
        WeatherArchive weather,
        IEnumerable<LocalDate> holidays,
        MeterLocator? locator,
        Func<ISiteWeather, ISiteWeather> asFelt
    )
    {
        (_locator, _asFelt) = (locator ?? new MeterLocator(weather, meters), asFelt);
        Customers =
        [
            .. meters
                .Where(meter => !meter.Load.IsEmpty || meter.IsContracted)
                .OrderBy(meter => meter.Id, StringComparer.Ordinal)
                .Select(meter => meter with { Weather = asFelt(_locator.Of(meter) ?? weather.Overall) }),
        ];
        Meters = [.. Customers.Where(meter => !meter.Load.IsEmpty)];
        if (Meters.Count == 0)
        {
            throw new InputException("There are no readings. Supply at least one meter with values.");
        }

        _anyReading = Series.Overlay(Meters.Select(meter => meter.Load));
        End = Meters.Max(meter => meter.HeardUntil(int.MaxValue))!.Value;
        Weather = weather;
        Calendar = new LocalCalendar(grid, zone, holidays, First, End);
        _silences = new Lazy<Silences>(() => new Silences(Meters, _anyReading, grid.StepsPerDay));
    }

    /// <summary>The meters that have a reading, in the order of their ids.</summary>
    public IReadOnlyList<Meter> Meters { get; }

    /// <summary>The same, and among them the contracted meters that have no reading yet.</summary>
    public IReadOnlyList<Meter> Customers { get; }

    public WeatherArchive Weather { get; }

    /// <summary>Tells of the meters whose location is not known, or is null if there are none.</summary>
    public string? LocationWarning => _locator.Warning(Meters);

    public LocalCalendar Calendar { get; }

    public int First => _anyReading.First;

    /// <summary>The step after the last reading. One that is held back counts, unless it is misdated.</summary>
    public int End { get; }

    public LocalDate FirstDay => Calendar[First].Date;

    public LocalDate LastDay => Calendar[End - 1].Date;

    /// <summary>The same data without the readings before a local day.</summary>
    public Dataset From(LocalDate day)
    {
        int first = Calendar.StartOf(day);
        if (first >= End)
        {
            throw new InputException(
                $"The readings end on {LastDay:uuuu-MM-dd}, before training would start on {day:uuuu-MM-dd}. Choose an earlier start."
            );
        }

        return first <= First ? this : Between(first, End);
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

    /// <summary>Other meters, or a partition of these, with the same calendar and locations.</summary>
    public Dataset With(IEnumerable<Meter> meters) => With(meters, _asFelt);

    /// <param name="asFelt">Gives the weather that the meters at a location are to have.</param>
    public Dataset With(IEnumerable<Meter> meters, Func<ISiteWeather, ISiteWeather> asFelt) =>
        new(Calendar.Grid, Calendar.Zone, [.. meters], Weather, Calendar.Holidays, _locator, asFelt);

    /// <summary>
    /// The step up to which at least half of the meters have readings that a model may use, going by those before a limit. One early
    /// or misdated meter does not move it, and those that have left do not hold it back.
    /// </summary>
    public int ArrivedBy(int limit) =>
        EndOfMost(limit, meter => meter.Load.Before(limit) is { IsEmpty: false } load ? load.End : null);

    /// <summary>The same with the abnormal readings, which are not late.</summary>
    public int ReportedBy(int limit) => EndOfMost(limit, meter => meter.ReportedUntil(limit));

    /// <summary>Who is silent, going by the readings before a cut-off.</summary>
    public Attendance AttendanceAt(int cutoff) => new(_silences.Value, Calendar, cutoff, ArrivedBy(cutoff));

    private int EndOfMost(int limit, Func<Meter, int?> endOf)
    {
        LocalDate day = Calendar[Math.Clamp(limit, First, End)].Date;
        int[] Ends(IEnumerable<Meter> meters) => [.. meters.Select(endOf).OfType<int>().Order()];
        int[] ends = Ends(Meters.Where(meter => meter.Supply.Covers(day))) is [_, ..] inSupply ? inSupply : Ends(Meters);
        int[] present = [.. ends.Where(end => ends[^1] - end <= Attendance.DaysUntilLeft * Calendar.StepsPerDay)];
        return present.Length == 0 ? Math.Min(First, limit) : present[present.Length / 2];
    }
}
