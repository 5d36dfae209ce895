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
using LoadForecast.Worker.Partitions;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>Scores the issued forecasts whose readings have arrived or been revised, and sees how far the readings have come.</summary>
internal sealed class ReviewJob(SharedReads shared, DriftWatch watch, TimeProvider clock) : IPartitionedJob
{
    private const int Counting = 2;
    private const int Scoring = 3;

    public int Passes => Scoring;

    public async Task<Turn> LeadAsync(PassRun run)
    {
        if (run.Pass == 0)
        {
            return await BeginAsync(run);
        }

        Brief brief = await run.GetAsync<Brief>();
        VersionData data = await shared.DataAsync(run.Job, brief.Data);
        if (run.Pass == SurveyPass.Number)
        {
            await SurveyPass.EndAsync(run, data);
            return Turn.Each(Counting, data.Partitions);
        }

        if (run.Pass == Counting)
        {
            List<Counted> parts = await run.GetAllAsync<Counted>(data.Partitions);
            run.Put(
                new Counted(Census.Join(parts.Select(part => part.AsKnown)), Census.Join(parts.Select(part => part.AsScored)))
            );
            return Turn.Each(Scoring, brief.Scored is [] ? [] : data.Partitions);
        }

        List<List<ScoreSums>> sums = await run.GetAllAsync<List<ScoreSums>>(brief.Scored is [] ? [] : data.Partitions);
        List<ForecastScore> scores = [];
        foreach ((int at, Guid id) in brief.Scored.Index())
        {
            if (
                await IssuedAsync(run, id, brief, data.Calendar) is var (_, leads, total)
                && LiveScore.Of([.. sums.Select(part => part[at])], leads, total) is { Meters.Points: > 0 } score
            )
            {
                scores.Add(new ForecastScore { ForecastId = id, Data = score.Save() });
            }
        }

        return End(
            run,
            brief,
            scores,
            ReportedThrough(data.Of([]).Within((await run.GetAsync<Counted>()).AsKnown)),
            data.Weather
        );
    }

    public async Task PartAsync(PassRun run, int part)
    {
        Brief brief = await run.GetAsync<Brief>();
        VersionData data = await shared.DataAsync(run.Job, brief.Data);
        if (run.Pass == SurveyPass.Number)
        {
            await SurveyPass.PartAsync(run, data, part);
            return;
        }

        Plausibility plausibility = await SurveyPass.PlausibilityAsync(run, data);
        Dataset known = await run.ReadAsync(() => data.RecentAsync(run.Db, plausibility, part, brief.ReadFrom, run.Cancellation));
        Dataset scored = known.InHindsight().AsMetered();
        if (run.Pass == Counting)
        {
            run.Put(new Counted(known.Census, scored.Census), part);
            return;
        }

        scored = scored.Within((await run.GetAsync<Counted>()).AsScored);
        HashSet<string> own = [.. data.Book.Roster.IdsIn(part), .. data.Book.UnreadIn(part).Select(meter => meter.Id)];
        List<ScoreSums?> sums = [];
        foreach (Guid id in brief.Scored)
        {
            sums.Add(
                await IssuedAsync(run, id, brief, data.Calendar) is var (facts, leads, total)
                    ? ScoreSums.Of(
                        scored,
                        leads,
                        total,
                        await run.Db.ReadMeterForecastsAsync(id, facts.PositionsOf(part), own.Contains, run.Cancellation)
                    )
                    : null
            );
            await run.Attempt.AdvanceAsync((double)sums.Count / brief.Scored.Length);
        }

        run.Put(sums, part);
    }

    /// <summary>Null if the forecast has been pruned meanwhile.</summary>
    private static async Task<(ForecastFacts Facts, IReadOnlyList<Origin> Leads, IssuedSeries Total)?> IssuedAsync(
        PassRun run,
        Guid id,
        Brief brief,
        LocalCalendar calendar
    )
    {
        IssuedForecast? forecast = await run
            .Db.IssuedForecasts.AsNoTracking()
            .SingleOrDefaultAsync(each => each.Id == id, run.Cancellation);
        if (forecast is null || await run.Db.ReadForecastBlockAsync(id, 0, run.Cancellation) is not [var total, ..])
        {
            return null;
        }

        var spec = new ForecastSpec(Horizon.Parse(brief.Horizon));
        return (
            ForecastFacts.Load(forecast.Facts),
            spec.Leads(spec.OriginAt(calendar.Grid.StepAt(Instant.FromDateTimeUtc(forecast.Origin)), calendar), calendar),
            total
        );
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

    private async Task<Turn> BeginAsync(PassRun run)
    {
        PlatformDb db = run.Db;
        Deployment deployment = await db.GetAsync<Deployment>(run.Job.SubjectId, run.Cancellation);
        DataVersion version = (await db.LatestVersionAsync(deployment.PortfolioId, run.Cancellation))!;
        DateOnly? changedFrom = await db
            .DataVersions.Where(each => each.PortfolioId == version.PortfolioId && each.Number > deployment.ReviewedVersion)
            .MinAsync(each => each.ChangedFrom, run.Cancellation);
        List<IssuedForecast> due = await DueAsync(db, deployment, version, changedFrom);
        var brief = new Brief(
            await DataKey.OfAsync(db, version, run.Cancellation),
            deployment.Horizon.ToString(),
            [.. due.Select(forecast => forecast.Id)],
            Scored: [],
            ReadFrom: 0
        );
        if (version.Readings == 0 || (due is [] && changedFrom is null))
        {
            return End(run, brief, [], reportedThrough: null, await db.ReadWeatherAsync(version, run.Cancellation));
        }

        VersionData data = await shared.DataAsync(run.Job, brief.Data);
        TimeGrid grid = data.Calendar.Grid;
        IssuedForecast[] scored = [.. due.Where(forecast => ForecastFacts.Load(forecast.Facts).Grid == grid)];
        int earliest = scored
            .Select(forecast => grid.StepAt(Instant.FromDateTimeUtc(forecast.Origin)))
            .Append(grid.StepAt(Instant.FromDateTimeOffset(clock.GetUtcNow())))
            .Append(data.Calendar.StartOf(LocalDate.FromDateOnly(version.LastDay!.Value)))
            .Min();
        run.Put(brief with { Scored = [.. scored.Select(forecast => forecast.Id)], ReadFrom = earliest - grid.StepsPerDay });
        return await SurveyPass.BeginAsync(run, data);
    }

    private Turn.Done End(
        PassRun run,
        Brief brief,
        List<ForecastScore> scores,
        DateOnly? reportedThrough,
        WeatherArchive weather
    ) =>
        new(async results =>
        {
            foreach (Guid[] ids in brief.Due.Chunk(500))
            {
                await results.ForecastScores.Where(score => ids.Contains(score.ForecastId)).ExecuteDeleteAsync();
            }

            Deployment current = await results.GetAsync<Deployment>(run.Job.SubjectId, CancellationToken.None);
            current.ReviewedVersion = brief.Data.Version;
            current.ReportedThrough = reportedThrough ?? current.ReportedThrough;
            results.ForecastScores.AddRange(scores);
            await results.SaveChangesAsync();
            await watch.LookAsync(results, current, weather.Recorded.TemperatureC);
        });

    // Files often run from one midnight UTC to the next, so a day counts once its last two hours have begun.
    private DateOnly ReportedThrough(Dataset data)
    {
        LocalCalendar calendar = data.Calendar;
        int arrived = data.ReportedBy(calendar.Grid.StepAt(Instant.FromDateTimeOffset(clock.GetUtcNow())));
        return calendar[arrived + (calendar.StepsPerDay / 12)].Date.PlusDays(-1).ToDateOnly();
    }

    /// <param name="Due">The forecasts whose scores no longer hold.</param>
    /// <param name="Scored">Those of them that are on the portfolio's grid.</param>
    private sealed record Brief(DataKey Data, string Horizon, Guid[] Due, Guid[] Scored, int ReadFrom);

    /// <param name="AsScored">In hindsight, and with the abnormal readings.</param>
    private sealed record Counted(Census AsKnown, Census AsScored);
}
