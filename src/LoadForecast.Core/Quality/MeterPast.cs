using System.Runtime.CompilerServices;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>What a meter's plausible readings so far lead one to expect. Sizes are without their signs.</summary>
/// <param name="stated">Its mean reading by its annual use, which stands in until it has a day of readings.</param>
internal struct MeterPast(TimeGrid grid, float? stated)
{
    /// <summary>How far back a past reaches, and how much of it there must be to judge by. The total's past is the same.</summary>
    public const int RecentDays = 28,
        FewestDays = 7;

    private const int PartsOfDay = 8;

    private const float LowShare = 0.02f;
    private const float LowShareOfNetLoad = 0.005f;
    private const float PeakOverMean = 10;

    private readonly int _stepsPerDay = grid.StepsPerDay;
    private DailyMeans _dailyMeans;
    private InlineArray8<int?> _lastLow;
    private RunningMean _today;
    private int _days;
    private int _endOfToday = int.MinValue;
    private int _aboveZero;

    /// <summary>The largest reading before today, so that a day in the wrong unit cannot raise it bit by bit. Infinite while nothing is known.</summary>
    public float Record { get; private set; } = PeakOverMean * stated ?? float.PositiveInfinity;

    /// <summary>The largest reading so far.</summary>
    public float Largest { get; private set; }

    /// <summary>The mean reading of the median recent day.</summary>
    public float Usual { get; private set; } = stated ?? 0;

    /// <summary>Whether it has not yet had a whole day.</summary>
    public readonly bool IsNew => _days < 2;

    public float Latest { get; private set; }

    public bool HasBeenNegative { get; private set; }

    public readonly bool IsLow(float size) => size < (HasBeenNegative ? LowShareOfNetLoad : LowShare) * Usual;

    /// <summary>
    /// Whether it has lately been low at about this time of day, as under a solar roof or in a works that closes at weekends,
    /// or is too new to tell.
    /// </summary>
    public readonly bool MayWellBeLow(int step)
    {
        int now = PartOf(step);
        return _days < FewestDays || WasLow(now - 1, step) || WasLow(now, step) || WasLow(now + 1, step);
    }

    public readonly bool IsAfterToday(int step) => step >= _endOfToday;

    /// <summary>Takes in the day that has ended.</summary>
    public void StartDay(int step)
    {
        _endOfToday = ((step / _stepsPerDay) + 1) * _stepsPerDay;
        Record = _aboveZero >= _stepsPerDay ? Largest : Record;
        if (_today.Count > 0)
        {
            _dailyMeans[_days++ % RecentDays] = (float)_today.Value;
            Span<float> sorted = stackalloc float[Math.Min(_days, RecentDays)];
            _dailyMeans[..sorted.Length].CopyTo(sorted);
            sorted.Sort();
            Usual = sorted[sorted.Length / 2];
            _today = default;
        }
    }

    public void Learn(int step, float kwh, bool isLow)
    {
        float size = Math.Abs(kwh);
        _today.Add(size);
        _aboveZero += size > 0 ? 1 : 0;
        (Latest, Largest) = (size, size > Largest ? size : Largest);
        HasBeenNegative |= kwh < 0;
        if (isLow)
        {
            _lastLow[PartOf(step)] = step;
        }
    }

    /// <summary>Expects more of what was held back, and has proved real.</summary>
    public void LearnChange(Series readings)
    {
        foreach ((int step, float kwh) in readings.Measured())
        {
            Learn(step, kwh, IsLow(Math.Abs(kwh)));
        }

        Record = float.IsFinite(Record) ? Largest : Record;
    }

    private readonly bool WasLow(int part, int step) =>
        step - _lastLow[(part + PartsOfDay) % PartsOfDay] <= RecentDays * _stepsPerDay;

    private readonly int PartOf(int step) => Math.Abs(step % _stepsPerDay) * PartsOfDay / _stepsPerDay;

    [InlineArray(RecentDays)]
    private struct DailyMeans
    {
        private float _first;
    }
}
