using LoadForecast.Core.Customers;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>Scores the issued forecasts whose readings have arrived or been revised, and sees how far the readings have come.</summary>
internal sealed class ReviewJob(Database database, DriftWatch watch, TimeProvider clock)
{
    public async Task<JobResult> RunAsync(JobRun job)
    {
        await using PlatformDb db = database.Open(job.Job.TenantId);
        Deployment deployment = await db.GetAsync<Deployment>(job.Job.SubjectId, job.Cancellation);
        DataVersion version = (await db.LatestVersionAsync(deployment.PortfolioId, job.Cancellation))!;
        DateOnly? changedFrom = await db
            .DataVersions.Where(each => each.PortfolioId == version.PortfolioId && each.Number > deployment.ReviewedVersion)
            .MinAsync(each => each.ChangedFrom, job.Cancellation);
        List<IssuedForecast> due = await DueAsync(db, deployment, version, changedFrom);
        Dataset? data =
            version.Readings > 0 && (due.Count > 0 || changedFrom is not null)
                ? await db.ReadDatasetAsync(version.PortfolioId, version.Number, holidayRegion: null, job.Cancellation)
                : null;
        List<ForecastScore> scores = data is null
            ? []
            : await ScoreAsync(db, new ForecastSpec(deployment.Horizon), due, data.InHindsight().AsMetered(), job);
        Weather recorded = (data?.Weather ?? await db.ReadWeatherAsync(version, job.Cancellation)).Recorded;
        return async results =>
        {
            foreach (Guid[] ids in due.Select(forecast => forecast.Id).Chunk(500))
            {
                await results.ForecastScores.Where(score => ids.Contains(score.ForecastId)).ExecuteDeleteAsync();
            }

            Deployment current = await results.GetAsync<Deployment>(deployment.Id, CancellationToken.None);
            current.ReviewedVersion = version.Number;
            current.ReportedThrough = data is null ? current.ReportedThrough : ReportedThrough(data);
            results.ForecastScores.AddRange(scores);
            await results.SaveChangesAsync();
            await watch.LookAsync(results, current, recorded.TemperatureC);
        };
    }

    // A forecast of import keeps its score when the portfolio turns to net load.
    private static async Task<List<IssuedForecast>> DueAsync(
        PlatformDb db,
        Deployment deployment,
        DataVersion version,
        DateOnly? changedFrom
    )
    {
        DateTimeZone zone = await db.ZoneAsync(deployment.PortfolioId, CancellationToken.None);
        DateTime StartOf(DateOnly day) => LocalDate.FromDateOnly(day).AtStartOfDayInZone(zone).ToDateTimeUtc();
        DateTime changed = changedFrom switch
        {
            null => DateTime.MaxValue,
            { Year: < 1970 } => DateTime.UnixEpoch,

            // Other meters' new readings may show that one had left, and that the total was too high by its forecast.
            { } day => StartOf(day.AddDays(-Attendance.DaysUntilStopped)),
        };
        DateTime end = version.LastDay is { } last ? StartOf(last.AddDays(1)) : DateTime.UnixEpoch;
        IQueryable<DataVersion> alike = db.DataVersions.Where(each =>
            each.PortfolioId == version.PortfolioId && each.Channel == version.Channel
        );
        return await db.Standing(deployment.Id)
            .Where(forecast => alike.Any(each => each.Number == forecast.DataVersion))
            .Where(forecast =>
                db.ForecastScores.Any(score => score.ForecastId == forecast.Id) ? forecast.End > changed : forecast.Origin < end
            )
            .ToListAsync();
    }

    private static async Task<List<ForecastScore>> ScoreAsync(
        PlatformDb db,
        ForecastSpec spec,
        List<IssuedForecast> due,
        Dataset data,
        JobRun job
    )
    {
        List<ForecastScore> scores = [];
        foreach (
            (int index, IssuedForecast forecast) in due.Where(each => ForecastFacts.Load(each.Facts).Grid == data.Calendar.Grid)
                .Index()
        )
        {
            IssuedSeries[] totals = await db.ReadForecastBlockAsync(forecast.Id, 0, job.Cancellation);
            List<IssuedSeries> meters = await db.ReadMeterForecastsAsync(forecast.Id, job.Cancellation)
                .ToListAsync(job.Cancellation);
            IReadOnlyList<Origin> leads = spec.Leads(
                spec.OriginAt(data.Calendar.Grid.StepAt(Instant.FromDateTimeUtc(forecast.Origin)), data.Calendar),
                data.Calendar
            );
            if (await job.ComputeAsync(_ => LiveScore.Of(data, leads, totals[0], meters)) is { Meters.Points: > 0 } score)
            {
                scores.Add(new ForecastScore { ForecastId = forecast.Id, Data = score.Save() });
            }

            await job.AdvanceAsync((index + 1.0) / due.Count);
        }

        return scores;
    }

    // Files often run from one midnight UTC to the next, so a day counts once its last two hours have begun.
    private DateOnly ReportedThrough(Dataset data)
    {
        LocalCalendar calendar = data.Calendar;
        int arrived = data.ReportedBy(calendar.Grid.StepAt(Instant.FromDateTimeOffset(clock.GetUtcNow())));
        return calendar[arrived + (calendar.StepsPerDay / 12)].Date.PlusDays(-1).ToDateOnly();
    }
}
