using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>
/// The one stage between readings as they were sent and all that uses them. No reading is judged by a later one, so the meters
/// that it gives are safe to cut anywhere. What later readings show to be real comes back through <see cref="Meter.KnownAt"/>.
/// </summary>
public sealed record Plausibility(TimeGrid Grid, Rulings Rulings, PortfolioSigns Signs)
{
    /// <summary>Replaces each of a portfolio's meters by what may be believed of it.</summary>
    public static void Screen(IList<Meter> meters, TimeGrid grid, Rulings rulings)
    {
        var survey = new PortfolioSurvey(grid, rulings);
        Parallel.ForEach(meters, survey.Add);
        var plausibility = new Plausibility(grid, rulings, survey.Signs());
        Parallel.For(0, meters.Count, at => meters[at] = plausibility.Apply(meters[at]));
    }

    /// <summary>The step after the last reading that is neither misdated nor in an abnormal period.</summary>
    public int? OrdinaryEnd =>
        Stretches.Of(Rulings.Abnormal).Where(period => period.First < Signs.End && Signs.End <= period.End).ToArray()
            is [var latest]
            ? latest.First
            : Signs.End;

    /// <summary>The meter with its suspect and abnormal readings moved from its load to its <see cref="Meter.Holds"/>.</summary>
    public Meter Apply(Meter meter)
    {
        (Series load, List<Hold> holds) = (meter.Load, []);
        void TakeOut(IEnumerable<Hold> found)
        {
            Hold[] taken = [.. found.Where(hold => !hold.Readings.IsEmpty)];
            load = load.Without([.. taken.Select(hold => hold.Range)]);
            holds.AddRange(taken);
        }

        IEnumerable<Hold> Misdated(bool released) =>
            Signs
                .Misdated.Where(dates => dates.ReleasedAt.HasValue == released)
                .Select(dates => Hold.Of(dates.Reason, load, dates.Range, dates.ReleasedAt));

        TakeOut(Misdated(released: false));
        StepRange[] abnormal = Stretches.Of(Rulings.Abnormal);
        TakeOut(ImpossibleIn(abnormal, meter, load));
        TakeOut(abnormal.Select(period => Hold.Of(HoldReason.Abnormal, load, period)));
        TakeOut(Signs.WrongTotals.Select(steps => Hold.Of(steps.Reason, load, steps.Range)));
        TakeOut(new MeterCheck(load, meter.AnnualKwh, Grid, Rulings.AcceptedOf(meter), Signs).Holds());

        // These come back, so their values had to be judged first.
        TakeOut(Misdated(released: true));
        return holds is [] ? meter : meter with { Load = load, Holds = [.. holds.OrderBy(hold => hold.Readings.First)] };
    }

    // Abnormal readings are scored. A blackout explains any drop, but not an error code or a wrong unit.
    private IEnumerable<Hold> ImpossibleIn(StepRange[] periods, Meter meter, Series load) =>
        periods is []
            ? []
            : from hold in new MeterCheck(load, meter.AnnualKwh, Grid, Rulings.AcceptedOf(meter), Signs).Holds()
            where hold is { Reason: HoldReason.ErrorCode or HoldReason.TooHigh, IsSuspect: true }
            from period in periods
            select Hold.Of(hold.Reason, hold.Readings, period);
}
