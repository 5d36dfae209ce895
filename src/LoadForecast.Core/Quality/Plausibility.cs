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
        Parallel.ForEach(meters, meter => survey.Add(meter));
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
    /// <param name="settled">
    /// With this, the meter needs only its readings from a day before they were settled. It still gets the suspect ones of all its past.
    /// </param>
    public Meter Apply(Meter meter, SettledMeter? settled = null) => Judge(meter, int.MaxValue, settled).Meter;

    /// <summary>Judges the readings before a step, so that later calls can go on from there.</summary>
    public (Meter Meter, SettledMeter Settled) Settle(Meter meter, int until)
    {
        (Meter judged, MeterCheck check, MeterCheck? withAbnormal) = Judge(meter, until, settled: null);
        CheckMemory memory = check.Memory();
        return (
            judged,
            new SettledMeter(
                memory,
                withAbnormal?.Memory(),
                [.. judged.Holds.Except(memory.Holds).Where(hold => hold.Reason != HoldReason.Abnormal)],
                EarlierReadings.Of(judged, until, Grid.StepsPerDay)
            )
        );
    }

    private (Meter Meter, MeterCheck Check, MeterCheck? WithAbnormal) Judge(Meter meter, int until, SettledMeter? settled)
    {
        Series load = meter.Load.Before(until);
        List<Hold> holds = [];
        StepRange[] accepted = Rulings.AcceptedOf(meter);
        void TakeOut(IEnumerable<Hold> found)
        {
            Hold[] taken = [.. found.Where(hold => !hold.Readings.IsEmpty)];
            load = load.Without([.. taken.Select(hold => hold.Range)]);
            holds.AddRange(taken);
        }

        Hold OfAllMeters(SuspectSteps steps) =>
            new(
                steps.Reason,
                Series.Overlay([.. settled?.HeldIn(steps) ?? [], load.Between(steps.Range.First, steps.Range.End)]),
                steps.ReleasedAt
            );
        MeterCheck Check(CheckMemory? memory) => new MeterCheck(load, meter.AnnualKwh, Grid, accepted, Signs).After(memory);

        TakeOut(Signs.Misdated.Where(dates => dates.ReleasedAt is null).Select(OfAllMeters));
        StepRange[] abnormal = Stretches.Of(Rulings.Abnormal);
        MeterCheck? withAbnormal = abnormal is [] ? null : Check(settled?.WithAbnormal);
        TakeOut(ImpossibleIn(abnormal, withAbnormal?.Holds() ?? []));
        TakeOut(abnormal.Select(period => Hold.Of(HoldReason.Abnormal, load, period)));
        TakeOut(Signs.WrongTotals.Select(OfAllMeters));
        MeterCheck check = Check(settled?.Check);
        TakeOut(check.Holds());

        // These come back, so their values had to be judged first.
        TakeOut(Signs.Misdated.Where(dates => dates.ReleasedAt is not null).Select(OfAllMeters));
        Meter judged = meter with
        {
            Load = load,
            Holds = [.. holds.OrderBy(hold => hold.Readings.First)],
            Earlier = settled?.Earlier,
        };
        return (judged, check, withAbnormal);
    }

    // Abnormal readings are scored. A blackout explains any drop, but not an error code or a wrong unit.
    private static IEnumerable<Hold> ImpossibleIn(StepRange[] periods, List<Hold> holds) =>
        from hold in holds
        where hold is { Reason: HoldReason.ErrorCode or HoldReason.TooHigh, IsSuspect: true }
        from period in periods
        select Hold.Of(hold.Reason, hold.Readings, period);
}
