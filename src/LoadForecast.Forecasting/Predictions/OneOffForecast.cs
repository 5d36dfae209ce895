using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Fits on all that is known at one origin, and forecasts from it.</summary>
public static class OneOffForecast
{
    private const int WarmUpDays = 28;
    private const int MostWarmUpOrigins = 500;

    /// <summary>The origin at <paramref name="time"/>, or else the first one at or after the end of the data. With an issue time, that is the day after.</summary>
    public static Origin ChooseOrigin(Dataset data, ForecastSpec spec, Instant? time)
    {
        LocalCalendar calendar = data.Calendar;
        if (time is not { } asked)
        {
            return spec.OriginAt(spec.FirstStartFrom(EndOfMany(data) + Slack(spec, calendar), calendar), calendar);
        }

        LocalDateTime clock = asked.InZone(calendar.Zone).LocalDateTime;
        int step = calendar.Grid.StepFrom(asked);
        if (spec.Horizon.IsInDays && calendar[step].DayStart != step)
        {
            throw new InputException(
                $"A day's forecast starts at local midnight, but the origin is {clock:uuuu-MM-dd HH:mm} in {calendar.Zone.Id}. Give a date, such as {clock:uuuu-MM-dd}."
            );
        }

        if (spec.Horizon.IsLong && (calendar[step].Date.Day != 1 || calendar[step].DayStart != step))
        {
            throw new InputException(
                $"A {spec.Horizon}'s forecast starts with a local month, but the origin is {clock:uuuu-MM-dd HH:mm} in {calendar.Zone.Id}. Give a date, such as {clock:uuuu-MM}-01."
            );
        }

        if (spec.Horizon == Horizon.Next && calendar.Grid.StartOf(step) != asked)
        {
            throw new InputException(
                $"The origin {clock:uuuu-MM-dd HH:mm:ss} is not the start of a {calendar.Grid.Minutes}-minute interval. The next is {calendar.ClockAt(step):uuuu-MM-dd'T'HH:mm}."
            );
        }

        return
            spec.Horizon.Unit != HorizonUnit.Hour
            || (spec.FirstStartFrom(step, calendar) == step && calendar.Grid.StartOf(step) == asked)
            ? spec.OriginAt(step, calendar)
            : throw new InputException(
                $"A forecast of hours starts on the hour, but the origin is {clock:uuuu-MM-dd HH:mm:ss}. The next is {calendar.ClockAt(spec.FirstStartFrom(step, calendar)):uuuu-MM-dd'T'HH:mm}."
            );
    }

    /// <summary>The spec to train for. Where the origin lies beyond the leads that its models would serve, the delay grows to reach it.</summary>
    public static ForecastSpec Reaching(Dataset data, ForecastSpec spec, Origin origin)
    {
        Origin known = spec.Awaiting(origin, data.ArrivedBy(origin.Cutoff), data.Calendar);
        double hours = (origin.Start - known.Cutoff) * data.Calendar.Grid.Minutes / 60.0;
        return spec.Horizon.IsLong || known.Late < ForecastSpec.LongestLatenessDays * data.Calendar.StepsPerDay
            ? spec
            : new ForecastSpec(spec.Horizon, Math.Min(hours, ForecastSpec.LongestDelayHours), spec.IssueTime, spec.Channel);
    }

    /// <summary>A forecast of what is still to come knows all that there is to know now. One of the past knows what its issue time did.</summary>
    public static AsOf View(Dataset data, ForecastSpec spec, Origin origin, TargetWeather weather, Instant now)
    {
        TimeGrid grid = data.Calendar.Grid;
        bool isLive = grid.StartOf(data.End) <= now && now < grid.StartOf(spec.Leads(origin, data.Calendar)[0].End);
        return AsOf.Issue(data, spec, origin, weather, isLive ? now : null);
    }

    public static (Forecaster Forecaster, ForecastsByLead Forecasts) Run(
        Entry entry,
        TrainingPlan plan,
        Dataset data,
        AsOf view,
        Work work
    )
    {
        Origin origin = view.Origin;
        data = data.Between(data.First, origin.DueCutoff);
        if (!CustomerCount.HasSome(data, origin))
        {
            throw CustomerCount.NoneOn(data.Calendar[origin.Start].Date);
        }

        Forecaster forecaster = new Trainer(entry, plan, data).FitAll(work.Part(0, 0.95));
        ForecastState state = forecaster.NewState();
        if (entry.Options.IsOn(CommonOptions.Online) && !plan.Spec.Horizon.IsLong)
        {
            // The correction starts at zero, so it first follows the latest origins whose actuals are known.
            int first = data.Calendar.StartOf(data.Calendar[origin.Cutoff].Date.PlusDays(-WarmUpDays));
            var warmedUp = new ForecastState();
            (forecaster with { Explains = false }).Forecast(
                data,
                [
                    .. AsOf.Replay(data, plan.Spec, first, origin.Cutoff, plan.HoldoutWeather, recordsUntil: view.IssuedAt)
                        .TakeLast(MostWarmUpOrigins),
                ],
                warmedUp,
                work.Part(0.95, 0.99)
            );
            state.TakeCorrectionsFrom(warmedUp);
        }

        ForecastsByLead forecasts = forecaster.Forecast(data, [view], state, work.Part(0.99, 1));
        return (forecaster, forecasts.WithGeneration(plan.Spec.Channel, data, work.Part(1, 1)));
    }

    // Files that end at midnight UTC may run some hours into a month, which must not put the forecast off by a month or a year.
    private static int Slack(ForecastSpec spec, LocalCalendar calendar) =>
        spec.Horizon.IsLong ? -calendar.StepsPerDay
        : spec is { IssueTime: not null, Horizon.IsInDays: true } ? 1
        : 0;

    // One meter in twenty that runs a few days ahead of the rest must not make the forecast skip the day that is due.
    private static int EndOfMany(Dataset data)
    {
        int[] ends =
        [
            .. data
                .Meters.Select(meter => meter.HeardUntil(data.End)!.Value)
                .Where(end => data.End - end <= ForecastSpec.LongestLatenessDays * data.Calendar.StepsPerDay)
                .OrderDescending(),
        ];
        return ends[(ends.Length + 10) / 20];
    }
}
