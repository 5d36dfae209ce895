using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>Finds a portfolio's <see cref="PortfolioSigns"/> from one meter at a time, and keeps none of them. Threads may share it.</summary>
public sealed class PortfolioSurvey(TimeGrid grid, Rulings rulings)
{
    private const double NoticeableShareOfLoad = 0.03,
        WideShareOfMeters = 0.05;

    private const int FewestInAFile = 3;

    // Readings may lie years apart, so only the days that have any take room.
    private readonly SortedDictionary<int, Tally[]> _days = [];
    private readonly int _stepsPerDay = grid.StepsPerDay;
    private readonly Lock _lock = new();

    public void Add(Meter meter)
    {
        (Series sent, StepRange[] accepted) = (meter.Load, rulings.AcceptedOf(meter));
        Series ordinary = sent.Without(rulings.Abnormal);
        var usual = new float[sent.Length];
        List<Hold> holds = new MeterCheck(ordinary, grid, accepted, portfolio: null).Holds(
            (step, kwh) => usual[step - sent.First] = kwh
        );
        lock (_lock)
        {
            for (Series rest = sent; !rest.IsEmpty; rest = rest.From(StartOfDay(rest.First) + _stepsPerDay))
            {
                (Tally[] day, int start) = (DayOf(rest.First), StartOfDay(rest.First));
                for (int step = rest.First; step < start + _stepsPerDay; step++)
                {
                    if (!float.IsNaN(rest[step]))
                    {
                        ref Tally tally = ref day[step - start];
                        tally.Meters++;
                        tally.UsualKwh += usual[step - sent.First];
                        tally.IsAccepted |= accepted.Cover(step);
                    }
                }
            }

            foreach (Hold hold in holds)
            {
                foreach ((int step, _) in hold.Readings.Measured())
                {
                    ref Tally tally = ref DayOf(step)[step - StartOfDay(step)];
                    tally.Suspects++;
                    tally.TooHigh += hold.Reason == HoldReason.TooHigh ? 1 : 0;
                    tally.DroppedKwh += hold.Reason == HoldReason.TooLow ? usual[step - sent.First] : 0;
                }
            }
        }
    }

    public PortfolioSigns Signs()
    {
        (int Step, Tally Tally)[] steps =
        [
            .. _days.SelectMany(day => day.Value.Select((tally, at) => (day.Key + at, tally))).Where(at => at.tally.Meters > 0),
        ];
        StepRange[] Where(Func<Tally, bool> holds) =>
            Stretches.Of(steps.Where(at => holds(at.Tally)).Select(at => new StepRange(at.Step, at.Step + 1)));

        var dates = new DateCheck(grid, rulings.ReceivedBy);
        foreach ((int step, Tally tally) in steps)
        {
            dates.Take(step, tally.Meters, tally.IsAccepted);
        }

        return new PortfolioSigns(
            Where(tally => tally.DroppedKwh > NoticeableShareOfLoad * tally.UsualKwh),
            Where(tally => tally.AreMany(tally.TooHigh)),
            Where(tally => tally.AreMany(tally.Suspects)),
            [.. dates.Misdated],
            dates.End
        );
    }

    private int StartOfDay(int step) => (int)Math.Floor((double)step / _stepsPerDay) * _stepsPerDay;

    private Tally[] DayOf(int step) =>
        _days.TryGetValue(StartOfDay(step), out Tally[]? day) ? day : _days[StartOfDay(step)] = new Tally[_stepsPerDay];

    private record struct Tally(int Meters, int Suspects, int TooHigh, double UsualKwh, double DroppedKwh, bool IsAccepted)
    {
        public readonly bool AreMany(int meters) => meters >= Math.Max(FewestInAFile, WideShareOfMeters * Meters);
    }
}
