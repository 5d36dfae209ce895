using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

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

        // What a meter sends once its customer has left is in no total, so its zeros are no sign of a bad file.
        StepRange[] gone = Gone(meter.Supply);
        Series ordinary = sent.Without([.. rulings.Abnormal, .. gone]);
        int[] flipped = [.. Exports.Unexpected(ordinary, _stepsPerDay)];
        var usual = new float[sent.Length];
        List<Hold> holds = new MeterCheck(ordinary, meter.AnnualKwh, grid, accepted, portfolio: null).Holds(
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
                        tally.Staying += gone.Cover(step + (DateCheck.MostDaysToProve * _stepsPerDay)) ? 0 : 1;
                        tally.IsAccepted |= accepted.Cover(step);
                        tally.Total.Add(Math.Abs(rest[step]), usual[step - sent.First]);
                    }
                }
            }

            foreach (int step in flipped.Where(step => !ErrorCode.MayBe(sent[step]) && !ErrorCode.Is(sent[step])))
            {
                DayOf(step)[step - StartOfDay(step)].Total.FlippedKwh += usual[step - sent.First];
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

        (var dates, var totals) = (new DateCheck(grid, rulings.ReceivedBy), new TotalCheck(grid));
        foreach ((int step, Tally tally) in steps)
        {
            dates.Take(step, tally.Meters, tally.Staying, tally.IsAccepted);
            totals.Take(step, tally.Total, tally.IsAccepted);
        }

        return new PortfolioSigns(
            Where(tally => tally.DroppedKwh > NoticeableShareOfLoad * tally.Total.UsualKwh),
            Where(tally => tally.AreMany(tally.TooHigh)),
            Where(tally => tally.AreMany(tally.Suspects)),
            [.. dates.Misdated],
            totals.FirstWeeks(),
            dates.End
        );
    }

    // From the end of each supply period to the start of the next.
    private StepRange[] Gone(Supply supply)
    {
        int StartOf(LocalDate day) => grid.StepAt(day.AtStartOfDayInZone(rulings.Zone).ToInstant());
        return
        [
            .. from period in supply.Periods.Index()
            where period.Item.To is not null
            let back = supply.Periods.ElementAtOrDefault(period.Index + 1).From
            select new StepRange(StartOf(period.Item.Last.PlusDays(1)), back is { } day ? StartOf(day) : int.MaxValue),
        ];
    }

    private int StartOfDay(int step) => (int)Math.Floor((double)step / _stepsPerDay) * _stepsPerDay;

    private Tally[] DayOf(int step) =>
        _days.TryGetValue(StartOfDay(step), out Tally[]? day) ? day : _days[StartOfDay(step)] = new Tally[_stepsPerDay];

    private record struct Tally(int Meters, int Staying, int Suspects, int TooHigh, double DroppedKwh, bool IsAccepted)
    {
        public StepTotal Total;

        public readonly bool AreMany(int meters) => meters >= Math.Max(FewestInAFile, WideShareOfMeters * Meters);
    }
}
