using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;

namespace LoadForecast.Models.Families.Experts;

/// <summary>One meter's regressions at work: their forecast of any day by slot. In training it comes from regressions that have not seen the day.</summary>
internal sealed class DayForecasts(ExpertTerms terms, FilledLoad load, LeadRegressions regressions)
{
    // Those of a day whose weather is settled hold for every request to which it is settled.
    private readonly Dictionary<Origin, float[]> _settled = [];
    private Dictionary<int, SlotRegressions> _unseenFar = [];

    public FilledLoad Load => load;

    public LeadRegressions Regressions => regressions;

    public bool IsTraining { get; private init; }

    /// <summary>Fits the regressions. Null for a meter with no day that has a past to be forecast from.</summary>
    /// <param name="actual">The compressed load at a step, or NaN.</param>
    public static DayForecasts? Fit(
        ExpertTerms terms,
        MeterHistory meter,
        FilledLoad load,
        Func<int, float> actual,
        int seed,
        Work work
    )
    {
        LocalCalendar calendar = meter.Calendar;
        var random = new Random(Seeds.For(seed, meter.Id));
        int[] starts =
        [
            .. new ForecastSpec(Horizon.Day)
                .Origins(calendar[meter.Load.First].DayStart, meter.Load.End, calendar)
                .Select(day => day.Start),
        ];
        Origin[] Days(Func<int> earlier) =>
            [.. starts.Select(start => terms.DayOf(start, calendar, earlier())).Where(day => HasPast(day, load, calendar))];
        CrossFit Fit(Origin[] days, Work part) =>
            SlotRegressions.Fit(
                [.. days.Select(day => new ExpertDay(terms, new ForecastRequest(meter, day, new ModelState()), load))],
                actual,
                part
            );

        Origin[] nearDays = Days(() => 0);
        Origin[] farDays = terms.FurthestDays > 0 ? Days(() => TrainingLeads.DrawDays(random, terms.FurthestDays)) : [];
        if (nearDays is [])
        {
            return null;
        }

        CrossFit near = Fit(nearDays, work.Part(0, 0.5));
        CrossFit far = farDays is [] ? near : Fit(farDays, work.Part(0.5, 1));
        var forecasts = new DayForecasts(terms, load, new LeadRegressions(near.Regressions, far.Regressions))
        {
            IsTraining = true,
            _unseenFar = farDays.Select(day => day.Start).Zip(far.Unseen).ToDictionary(),
        };
        foreach ((Origin day, float[] forecast) in nearDays.Zip(near.LeftOut))
        {
            forecasts._settled[day] = forecast;
        }

        return forecasts;
    }

    /// <summary>The start of the first day whose weather a later request may know better.</summary>
    public int SettledUntil(MeterHistory meter) =>
        IsTraining || terms.Weather.Measures is []
            ? int.MaxValue
            : meter
                .Calendar[
                    terms.Weather.Measures.Min(measure =>
                        meter.Outlook[measure].IsEmpty
                            ? meter.Weather[measure].End
                            : Math.Min(meter.Weather[measure].End, meter.Outlook[measure].First)
                    )
                ]
                .DayStart;

    /// <summary>An earlier day as it was forecast from its nearest cut-off, or null if it has no past.</summary>
    public float[]? Past(MeterHistory meter, int dayStart)
    {
        Origin day = terms.DayOf(dayStart, meter.Calendar);
        bool isSettled = day.End <= SettledUntil(meter);
        float[]? known = isSettled ? _settled.GetValueOrDefault(day) : null;
        if (known is not null || !HasPast(day, load, meter.Calendar))
        {
            return known;
        }

        float[] forecast = regressions.Near.Forecast(
            new ExpertDay(terms, new ForecastRequest(meter, day, new ModelState()), load)
        );
        return isSettled ? _settled[day] = forecast : forecast;
    }

    /// <summary>The day that holds a step of a request's span, from the latest of its cut-offs that the request knows.</summary>
    public DayAhead Ahead(ForecastRequest request, int step)
    {
        int earlier = 0;
        Origin day = terms.DayOf(step, request.Meter.Calendar);
        while (day.Cutoff > request.Origin.Cutoff)
        {
            day = terms.DayOf(step, request.Meter.Calendar, ++earlier);
        }

        // When forecasting, the request's own weather and kind of day count, and not the recorded ones.
        ForecastRequest whole = request with { Origin = day };
        if (!IsTraining || !_settled.TryGetValue(day, out float[]? forecast))
        {
            forecast = (earlier == 0 ? regressions.Near : _unseenFar.GetValueOrDefault(day.Start, regressions.Far)).Forecast(
                new ExpertDay(terms, whole, load)
            );
            if (IsTraining)
            {
                _settled[day] = forecast;
            }
        }

        return new DayAhead(whole, forecast);
    }

    private static bool HasPast(Origin day, FilledLoad load, LocalCalendar calendar) =>
        day.Cutoff >= load.First + calendar.StepsPerDay;
}

/// <param name="Request">For the whole day, at the regressions' cut-off.</param>
internal sealed record DayAhead(ForecastRequest Request, float[] Forecast);
