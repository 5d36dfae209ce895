using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Quality;

/// <summary>Where the survey of one meter stood at some step.</summary>
public sealed record SurveyedMeter(CheckMemory Check, Exports Exports);

/// <summary>Finds a portfolio's <see cref="PortfolioSigns"/> from one meter at a time, and keeps none of them. Threads may share it.</summary>
public sealed class PortfolioSurvey(TimeGrid grid, Rulings rulings)
{
    // A drop is suspect only if it would show in the total. Many meters that are suspect at once point to a bad file.
    private const double NoticeableShareOfLoad = 0.03,
        WideShareOfMeters = 0.05;
    private const int FewestInAFile = 3;

    // Readings may lie years apart, so only the days that have any take room.
    private readonly Dictionary<int, StepTally[]> _days = [];
    private readonly int _stepsPerDay = grid.StepsPerDay;
    private readonly Lock _lock = new();

    public void Add(Meter meter) => Add(meter, StepRange.All, earlier: null);

    /// <summary>Surveys a meter's readings of some whole UTC days.</summary>
    /// <param name="earlier">What the survey of the days before returned.</param>
    public SurveyedMeter Add(Meter meter, StepRange days, SurveyedMeter? earlier)
    {
        Series sent = meter.Load.Between(days.First, days.End);
        StepRange[] accepted = rulings.AcceptedOf(meter);

        // What a meter sends once its customer has left is in no total, so its zeros are no sign of a bad file.
        StepRange[] gone = Gone(meter.Supply);
        Series ordinary = meter.Load.Before(days.End).Without([.. rulings.Abnormal, .. gone]);
        List<int> flipped = [];
        Exports exports = (earlier?.Exports ?? default).After(ordinary.From(days.First), _stepsPerDay, flipped);
        var usual = new float[(sent.Length / _stepsPerDay) + 2];
        int DayAt(int step) => (step - StartOfDay(sent.First)) / _stepsPerDay;
        MeterCheck check = new MeterCheck(ordinary, meter.AnnualKwh, grid, accepted, portfolio: null).After(earlier?.Check);
        List<Hold> holds = check.Holds((step, kwh) => usual[DayAt(step)] = kwh);
        lock (_lock)
        {
            for (Series rest = sent; !rest.IsEmpty; rest = rest.From(StartOfDay(rest.First) + _stepsPerDay))
            {
                Count(rest.Before(StartOfDay(rest.First) + _stepsPerDay), ordinary, usual[DayAt(rest.First)], gone, accepted);
            }

            foreach (int step in flipped.Where(step => !ErrorCode.MayBe(sent[step]) && !ErrorCode.Is(sent[step])))
            {
                At(step).Total.FlippedKwh += usual[DayAt(step)];
            }

            foreach (Hold hold in holds)
            {
                foreach ((int step, _) in hold.Readings.From(days.First).Measured())
                {
                    ref StepTally tally = ref At(step);
                    tally.Suspects++;
                    tally.TooHigh += hold.Reason == HoldReason.TooHigh ? 1 : 0;
                    tally.DroppedKwh += hold.Reason == HoldReason.TooLow ? usual[DayAt(step)] : 0;
                }
            }
        }

        return new SurveyedMeter(check.Memory(), exports);
    }

    /// <summary>Takes in another survey's <see cref="Tallies"/>, of other meters or other days.</summary>
    public void Add(IEnumerable<StepTally> tallies)
    {
        lock (_lock)
        {
            foreach (StepTally tally in tallies)
            {
                ref StepTally own = ref At(tally.Step);
                own = own.Plus(tally);
            }
        }
    }

    /// <summary>For each step that has a reading, in order.</summary>
    public StepTally[] Tallies() =>
        [
            .. _days
                .OrderBy(day => day.Key)
                .SelectMany(day => day.Value.Select((tally, at) => tally with { Step = day.Key + at }))
                .Where(tally => tally.Meters > 0),
        ];

    public PortfolioSigns Signs()
    {
        StepTally[] steps = Tallies();
        StepRange[] Where(Func<StepTally, bool> holds) =>
            Stretches.Of(steps.Where(holds).Select(tally => new StepRange(tally.Step, tally.Step + 1)));
        static bool AreMany(int meters, StepTally of) => meters >= Math.Max(FewestInAFile, WideShareOfMeters * of.Meters);
        var dates = new DateCheck(grid, rulings.ReceivedBy);
        var totals = new TotalCheck(grid);
        foreach (StepTally tally in steps)
        {
            dates.Take(tally.Step, tally.Meters, tally.Staying, tally.IsAccepted);
            totals.Take(tally.Step, tally.Total, tally.IsAccepted);
        }

        return new PortfolioSigns(
            Where(tally => tally.DroppedKwh > NoticeableShareOfLoad * tally.Total.UsualKwh),
            Where(tally => AreMany(tally.TooHigh, tally)),
            Where(tally => AreMany(tally.Suspects, tally)),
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

    private void Count(Series day, Series ordinary, float usual, StepRange[] gone, StepRange[] accepted)
    {
        ReadOnlySpan<float> values = day.Values;
        Span<StepTally> tallies = DayOf(day.First).AsSpan(day.First - StartOfDay(day.First));
        float perUsual = 1 / usual;
        int ahead = DateCheck.MostDaysToProve * _stepsPerDay;
        for (int i = 0, step = day.First; i < values.Length; i++, step++)
        {
            if (!float.IsNaN(values[i]))
            {
                ref StepTally tally = ref tallies[i];
                tally.Meters++;
                tally.Staying += gone.Length > 0 && gone.Cover(step + ahead) ? 0 : 1;
                tally.IsAccepted |= accepted.Length > 0 && accepted.Cover(step);
                if (usual > 0 && !float.IsNaN(ordinary[step]))
                {
                    tally.Total.Add(Math.Abs(values[i]) * perUsual, usual);
                }
            }
        }
    }

    private ref StepTally At(int step) => ref DayOf(step)[step - StartOfDay(step)];

    private StepTally[] DayOf(int step) =>
        _days.TryGetValue(StartOfDay(step), out StepTally[]? day) ? day : _days[StartOfDay(step)] = new StepTally[_stepsPerDay];
}
