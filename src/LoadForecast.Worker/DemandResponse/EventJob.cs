using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.DemandResponse;

/// <summary>Measures an event by every method. It reads one meter at a time: first for the controls, and then for the customers.</summary>
internal sealed class EventJob(Database database, TimeProvider clock)
{
    private const double ShareOfControls = 0.2;

    public async Task<JobResult> RunAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        ResponseEvent called = await db.GetEventAsync(run.Job.SubjectId, run.Cancellation);
        ProgrammeTerms terms = (await db.GetAsync<Programme>(called.ProgrammeId, run.Cancellation)).ReadTerms();
        DataVersion data = (await db.LatestVersionAsync(called.PortfolioId, run.Cancellation))!;
        if (await DaysAsync(db, called, data, run.Cancellation) is not { } days)
        {
            return Record(called, data, inputs: null, report: null, []);
        }

        var settings = new BaselineSettings(terms.Settings);
        var inputs = new EventInputs([called], days.Calendar);
        inputs.AddSurroundings(days.Celsius, data.FirstDay!.Value);
        var study = new EventStudy(days, BaselineMethod.All, settings, await ControlsAsync(db, called, data, days, run));
        HashSet<string> customers = await db
            .Participations.Where(part => part.EventId == called.Id)
            .Select(part => part.MeterId)
            .ToHashSetAsync(run.Cancellation);
        Dictionary<string, MeterOutcome[]> outcomes = [];
        await foreach (StoredMeter meter in db.ReadMetersAsync(data.PortfolioId, data.Number, run.Cancellation))
        {
            inputs.Add(meter.Cleaned, meter.Cleaned.Load);
            if (customers.Contains(meter.Meter.Id) && days.IsInSupply(meter.Meter))
            {
                outcomes[meter.Meter.Id] = study.Add(meter.Cleaned);
            }

            await run.AdvanceAsync(double.Lerp(ShareOfControls, 1, (double)outcomes.Count / customers.Count));
        }

        MethodOutcome[] totals = study.Totals();
        string recommended = Recommendation.Among(totals, settings.MostBias);
        string method = terms.Baseline == BaselineMethod.Recommended ? recommended : terms.Baseline;
        return Record(
            called,
            data,
            inputs.Of(called.Id),
            new EventReport(days.Calendar.Grid, method, recommended, settings.MostBias, totals),
            outcomes
        );
    }

    /// <summary>Null if the event lies outside the readings.</summary>
    private static async Task<EventDays?> DaysAsync(
        PlatformDb db,
        ResponseEvent called,
        DataVersion data,
        CancellationToken cancellation
    )
    {
        if (data is not { FirstDay: { } firstDay, LastDay: { } lastDay })
        {
            return null;
        }

        LocalCalendar calendar = await db.ReadCalendarAsync(data, cancellation);
        LocalDate first = LocalDate.FromDateOnly(firstDay);
        LocalDate last = LocalDate.FromDateOnly(lastDay);
        EventSpan span = called.Time.On(calendar.Grid);
        if (!span.Overlaps(calendar.StartOf(first), calendar.EndOf(last)))
        {
            return null;
        }

        return new EventDays(
            calendar,
            span,
            await db.EventSpansAsync(data.PortfolioId, calendar.Grid, cancellation),
            (await db.ReadWeatherAsync(data, cancellation)).Recorded.TemperatureC,
            first
        );
    }

    private static async Task<MeanLoad> ControlsAsync(
        PlatformDb db,
        ResponseEvent called,
        DataVersion data,
        EventDays days,
        JobRun run
    )
    {
        // Whoever another programme called at the same time is no control either.
        HashSet<string> busy = await (
            from other in db.EventsDuring(called)
            join part in db.Participations on other.Id equals part.EventId
            select part.MeterId
        ).ToHashSetAsync(run.Cancellation);
        var controls = new MeanLoad(days);
        int read = 0;
        await foreach (StoredMeter meter in db.ReadMetersAsync(data.PortfolioId, data.Number, run.Cancellation))
        {
            if (!busy.Contains(meter.Meter.Id) && days.IsInSupply(meter.Meter))
            {
                controls.Add(meter.Cleaned.Load);
            }

            await run.AdvanceAsync(ShareOfControls * ++read / data.Meters);
        }

        return controls;
    }

    private JobResult Record(
        ResponseEvent called,
        DataVersion data,
        long? inputs,
        EventReport? report,
        Dictionary<string, MeterOutcome[]> outcomes
    ) =>
        async db =>
        {
            ResponseEvent measured = await db.GetEventAsync(called.Id, CancellationToken.None);
            string cause =
                measured.DataVersion == data.Number
                    ? "Other events, the holidays or the programme's settings changed."
                    : "The portfolio's data changed.";
            await db.RecordAsync(measured, report, outcomes, cause, clock.GetUtcNow().UtcDateTime);
            measured.DataVersion = data.Number;
            measured.Inputs = inputs;
        };
}
