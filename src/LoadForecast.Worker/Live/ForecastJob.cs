using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>Makes a live forecast from the registry and the latest data alone, so any worker can.</summary>
internal sealed class ForecastJob(Database database, ModelCatalogue catalogue, Alerts alerts, TimeProvider clock)
{
    private const long ReadingsOfALargePortfolio = 50_000_000;

    public async Task<JobResult> RunAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        CancellationToken cancellation = job.Cancellation;
        ForecastOrder order = await db.GetAsync<ForecastOrder>(job.Job.SubjectId, cancellation);
        Deployment deployment = await db.GetAsync<Deployment>(order.DeploymentId, cancellation);
        Portfolio portfolio = await db.GetAsync<Portfolio>(order.PortfolioId, cancellation);
        DataVersion version = await db.LatestVersionAsync(order.PortfolioId, cancellation) is { Readings: > 0 } latest
            ? latest
            : throw new InputException("The portfolio has no readings. Upload some.");
        LocalCalendar calendar = await db.ReadCalendarAsync(version, cancellation);
        int start = FirstOrigin(calendar, deployment.Horizon, Instant.FromDateTimeUtc(order.NotBefore));
        Instant origin = calendar.Grid.StartOf(start),
            now = Instant.FromDateTimeOffset(clock.GetUtcNow());
        EventHours events = await EventHours.ReadAsync(db, order.PortfolioId, cancellation, before: origin.ToDateTimeUtc());
        if (order.Reason != ForecastReason.Asked && await IsIssuedAsync(db, deployment, origin.ToDateTimeUtc(), version, events))
        {
            // After a roll-back to the version that was standing in, its forecast is the champion's.
            return results =>
                order.Reason == ForecastReason.NewChampion
                    ? alerts.ResolveAsync(results, deployment, AlertKind.FailedScoring)
                    : Task.CompletedTask;
        }

        // Forecasts come one after another, and the collector would not free the last one's readings until these lay beside them.
        if (version.Readings >= ReadingsOfALargePortfolio)
        {
            GC.Collect();
        }

        Serving model = await Serving.OfAsync(db, deployment, catalogue, cancellation);
        ForecastState state = await PackedState.BeforeAsync(db, model.Version, origin.ToDateTimeUtc(), cancellation)
            ?? model.Forecaster.NewState();
        Dataset all = await db.ReadDatasetAsync(order.PortfolioId, version.Number, portfolio.HolidayRegion, cancellation, share =>
            job.AdvanceAsync(0.3 * share)
        );

        Dataset data = model.Version.ReadRecipe().Narrow(events.MarkIn(all));
        if (order.NamesADay)
        {
            // The data or the champion may have changed since the day was asked for.
            int cutoff = model.Forecaster.Plan.Spec.OriginAt(start, calendar).Cutoff;
            await ForecastReach
                .Of(deployment, model.Version, calendar, Instant.FromDateTimeUtc(order.CreatedAt), data.ReportedBy(cutoff))
                .CheckAsync(db, calendar[start].Date, cancellation);
        }

        // Its queue has one slot, and somebody may be waiting, so it uses every core.
        PackedForecast forecast = await job.ComputeAsync(
            work => new PackedForecast(
                LiveForecast.Make(model.Forecaster, data, start, now, state, work.Part(0.3, 1)),
                data,
                model,
                events
            ),
            Environment.ProcessorCount
        );

        // A look further ahead leaves no state, since the daily forecasts do not go on from it.
        PackedState? kept =
            start <= FirstOrigin(calendar, deployment.Horizon, now) ? new(model.Version, origin.ToDateTimeUtc(), state) : null;
        return async results =>
        {
            await forecast.AddAsync(results, job.Job.Id, order, version, clock.GetUtcNow().UtcDateTime);
            await (kept?.AddAsync(results) ?? Task.CompletedTask);
            await (
                model.Fault is { } fault
                    ? alerts.RaiseAsync(results, deployment, AlertKind.FailedScoring, fault)
                    : alerts.ResolveAsync(results, deployment, AlertKind.FailedScoring)
            );
            if (forecast.HasActuals)
            {
                await results.OrderReviewAsync(deployment, clock.GetUtcNow().UtcDateTime);
            }
        };
    }

    private static int FirstOrigin(LocalCalendar calendar, Horizon horizon, Instant notBefore) =>
        new ForecastSpec(horizon).FirstStartFrom(calendar.Grid.StepFrom(notBefore), calendar);

    // The same model and data would give the same forecast again.
    private static async Task<bool> IsIssuedAsync(
        PlatformDb db,
        Deployment deployment,
        DateTime origin,
        DataVersion data,
        EventHours events
    ) =>
        await db
            .IssuedForecasts.Where(forecast => forecast.DeploymentId == deployment.Id && forecast.Origin == origin)
            .OrderByDescending(forecast => forecast.Number)
            .FirstOrDefaultAsync()
            is { } last
        && (last.VersionId, last.DataVersion) == (deployment.ChampionId, data.Number)
        && ForecastFacts.Load(last.Facts).EventsChecksum == events.Checksum();
}
