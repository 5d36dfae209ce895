using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>Goes through one meter's readings in order, and judges each by those before it and by the portfolio at that moment.</summary>
/// <param name="portfolio">Null while the portfolio is being surveyed: every drop is then held back, and for as long as any can be.</param>
internal sealed class MeterCheck(Series load, float? annualKwh, TimeGrid grid, StepRange[] accepted, PortfolioSigns? portfolio)
{
    // A home that was empty may use a hundred times more when somebody moves in, but hardly more than this.
    private const float LeastSuspectKw = 10;

    private const float FarAboveRecord = 10;
    private const float AboveRecord = 2;
    private const float Leap = 200;
    private const float StillLowShare = 0.05f;

    private readonly List<Hold> _holds = [];
    private readonly int _stepsPerDay = grid.StepsPerDay;
    private MeterPast _past = new(grid, annualKwh / (365 * grid.StepsPerDay));
    private LevelChange _rise = new(grid);
    private LevelChange _drop = new(grid);
    private SuspectRun? _run;
    private int _through = int.MinValue;
    private CheckState _atEnd;

    /// <summary>Skips the readings that an earlier check has judged. The load must reach a step back into those.</summary>
    public MeterCheck After(CheckMemory? memory)
    {
        if (memory is not null)
        {
            (_through, _past, _rise, _drop, _run) = memory.ReadState();
            _holds.AddRange(memory.Holds.SkipLast(_run is null ? 0 : 1));
            load =
                _run?.First < load.First || load.IsEmpty
                    ? Series.Overlay([.. memory.Holds.TakeLast(_run is null ? 0 : 1).Select(open => open.Readings), load])
                    : load;
        }

        return this;
    }

    /// <param name="onDay">Hears of the first step of each UTC day that has a reading, and of the meter's usual reading then.</param>
    public List<Hold> Holds(Action<int, float>? onDay = null)
    {
        Series rest = load.From(_through);
        ReadOnlySpan<float> values = rest.Values;
        for (int i = 0, step = rest.First; i < values.Length; i++, step++)
        {
            if (float.IsNaN(values[i]))
            {
                continue;
            }

            if (_past.IsAfterToday(step))
            {
                _past.StartDay(step);
                onDay?.Invoke(step, _past.Usual);
            }

            if (IsOrdinary(values[i]))
            {
                _past.Learn(step, values[i], isLow: false);
            }
            else
            {
                Take(step, values[i]);
            }
        }

        _atEnd = new CheckState(rest.IsEmpty ? _through : rest.End, _past, _rise, _drop, _run);
        EndRun(backAt: null);
        return _holds;
    }

    /// <summary>Where it stood at the end of <see cref="Holds"/>. A survey forgets the holds that can change no more.</summary>
    public CheckMemory Memory()
    {
        int reach = Math.Min(_rise.ReachFrom(_atEnd.Through), _drop.ReachFrom(_atEnd.Through));
        return CheckMemory.Of(
            _atEnd,
            _holds.Where(hold => portfolio is not null || hold.Readings.End > reach || hold.Range.End == _atEnd.Run?.End)
        );
    }

    // What nearly every reading is, in few comparisons.
    private bool IsOrdinary(float kwh) =>
        _run is null
        && kwh > 0
        && kwh <= _past.Largest
        && kwh <= _past.Record
        && kwh < ErrorCode.Smallest
        && !_past.IsLow(kwh)
        && !_past.IsNew;

    private void Take(int step, float kwh)
    {
        // Net load passes through zero, so there one small reading says nothing.
        bool isLow = _past.IsLow(Math.Abs(kwh)) && (!_past.HasBeenNegative || _past.IsLow(Math.Abs(load[step - 1])));
        HoldReason? reason = Doubt(step, kwh, isLow) is { } doubt && !accepted.Cover(step) ? doubt : null;
        if (_run is { } run && (run.Reason != reason || step - run.End >= _stepsPerDay))
        {
            EndRun(backAt: reason is null ? step : null);
        }

        if (reason is { } held && !ProvesReal(held, step, kwh))
        {
            _run = new SuspectRun(held, _run?.First ?? step, step + 1);
        }
        else
        {
            _past.Learn(step, kwh, isLow);
        }
    }

    private HoldReason? Doubt(int step, float kwh, bool isLow)
    {
        float size = Math.Abs(kwh);
        bool isUnlike = isLow || size > AboveRecord * _past.Largest || (kwh < 0 && !_past.HasBeenNegative);
        return ErrorCode.Is(kwh) || (isUnlike && ErrorCode.MayBe(kwh)) ? HoldReason.ErrorCode
            : IsTooHigh(step, size) ? HoldReason.TooHigh
            : IsTooLow(step, size, isLow) ? HoldReason.TooLow
            : null;
    }

    private bool IsTooHigh(int step, float size)
    {
        bool IsSurge() => portfolio?.Surges.Cover(step) == true;

        // In a file of the wrong unit, the small readings are wrong too, and so are a newcomer's.
        return size <= _past.Record
            ? (_run?.Reason == HoldReason.TooHigh || _past.IsNew) && IsSurge()
            : _rise.WasSeenLately(step) || IsSurge() || IsImpossible(size);
    }

    private bool IsImpossible(float size) =>
        size * 60 / grid.Minutes > LeastSuspectKw
        && (
            size > FarAboveRecord * _past.Record
            || (!_past.IsNew && size > AboveRecord * _past.Record && size > Leap * _past.Latest)
        );

    // Homes stand empty and fuses blow, so a drop is suspect only if it would show in the portfolio's total.
    private bool IsTooLow(int step, float size, bool isLow)
    {
        bool Shows() => portfolio?.Drops.Cover(step) != false;
        return _run?.Reason == HoldReason.TooLow
            ? size <= StillLowShare * _past.Usual && (Shows() || !_past.MayWellBeLow(step))
            : (isLow || (_past.IsNew && size == 0))
                && Shows()
                && (!_past.MayWellBeLow(step) || portfolio?.Widespread.Cover(step) == true);
    }

    private bool ProvesReal(HoldReason reason, int step, float kwh)
    {
        // A meter can stay at zero, but one high value over and over is a sentinel however long it lasts.
        ref LevelChange change = ref reason == HoldReason.TooHigh ? ref _rise : ref _drop;
        bool counts = reason == HoldReason.TooLow || (kwh != load[step - 1] && Math.Abs(kwh) > _past.Record);
        if (reason == HoldReason.ErrorCode || !change.HasLasted(step, counts, portfolio?.Widespread.Cover(step) != false))
        {
            return false;
        }

        EndRun(backAt: null);
        for (int at = _holds.Count - 1; at >= 0 && _holds[at].Readings.End > change.First; at--)
        {
            if (_holds[at].Reason == reason && (reason == HoldReason.TooLow || IsLike(_holds[at].Readings, kwh)))
            {
                _holds[at] = _holds[at] with { ReleasedAt = _holds[at].ReleasedAt ?? step + 1 };
                _past.LearnChange(_holds[at].Readings);
            }
        }

        change.Forget();
        return true;
    }

    // A spike that happened to come in the days of a real rise is not part of it.
    private static bool IsLike(Series held, float kwh) => held.MeanSize() < FarAboveRecord * Math.Abs(kwh);

    /// <param name="backAt">The step of the plausible reading that ends it, if one does.</param>
    private void EndRun(int? backAt)
    {
        if (_run is var (reason, first, end))
        {
            // One site's drop of a few hours is a trip, a demand-response event or its habit. Bad files come in whole days.
            bool wasBrief =
                reason == HoldReason.TooLow
                && end - first <= _stepsPerDay / 2
                && (portfolio?.Widespread.Cover(end - 1) == false || _past.MayWellBeLow(first));
            _holds.Add(Hold.Of(reason, load, new StepRange(first, end), wasBrief ? backAt + 1 : null));
            _run = null;
        }
    }
}
