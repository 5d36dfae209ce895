using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.DemandResponse;

/// <summary>Ranks a programme's meters, and selects from the ranking. A decision needs only the second, which reads no meter.</summary>
internal sealed class RankingJobs(Database database)
{
    private const int IdsPerQuery = 500;

    public async Task<JobResult> RankAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        Programme programme = await db.GetAsync<Programme>(run.Job.SubjectId, run.Cancellation);
        DataVersion data = await db.LatestReadingsAsync(programme.PortfolioId, run.Cancellation);
        Plausibility plausibility = await db.ReadPlausibilityAsync(data, run.Cancellation);
        Assessor assessor = await AssessorAsync(db, programme.ReadTerms(), data, plausibility.OrdinaryEnd, run.Cancellation);
        Deployment? live = await db.DayAheadAsync(data.PortfolioId, run.Cancellation);
        WindowForecasts forecasts = await db.WindowForecastsAsync(live, assessor.NearDays, data.Grid!.Value, run.Cancellation);
        List<Assessment> meters = [];
        Dictionary<string, IEnumerable<string>> attributes = [];
        await foreach (StoredMeter meter in db.ReadMetersAsync(data.PortfolioId, data.Number, run.Cancellation, plausibility))
        {
            meters.Add(assessor.Assess(meter.Cleaned, forecasts.Of(meter.Meter.Id)));
            attributes[meter.Meter.Id] = meter.Meter.Attributes.Values;
            await run.AdvanceAsync((double)meters.Count / data.Meters);
        }

        Ranking ranking = await run.ComputeAsync(_ => Ranking.Of(assessor, meters));
        var summary = new RankingSummary(
            assessor.Rules,
            [.. ranking.Days.Select(day => day.ToDateOnly())],
            meters.Count,
            ranking.Candidates.Count(candidate => candidate.IsExpectedByChampion),
            ranking.PotentialKw,
            ranking.Note
        );
        var stored = new ProgrammeRanking
        {
            ProgrammeId = programme.Id,
            DataVersion = data.Number,
            ChampionId = live?.ChampionId,
            Summary = summary.Save(),
        };
        TenantOwned[] rows =
        [
            stored,
            new RankingOffers { RankingId = stored.Id, Data = Offer.Save(ranking.Offers) },
            .. ranking.Candidates.Select(candidate => RankedCandidate.Of(programme.Id, candidate, attributes[candidate.MeterId])),
        ];
        return async results =>
        {
            await results.Rankings.Where(old => old.ProgrammeId == programme.Id).ExecuteDeleteAsync();
            await results.Candidates.Where(old => old.ProgrammeId == programme.Id).ExecuteDeleteAsync();
            results.AddRange(rows);
        };
    }

    public async Task<JobResult> SelectAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        Programme programme = await db.GetAsync<Programme>(run.Job.SubjectId, run.Cancellation);
        ProgrammeRanking ranking = await db.RankingOfAsync(programme.Id, run.Cancellation)
            ?? throw new InputException("There is no ranking to select from. Rank the meters first.");
        RankingOffers offers = await db.Set<RankingOffers>().SingleAsync(row => row.RankingId == ranking.Id, run.Cancellation);
        List<Decision> decisions = await db
            .Decisions.Where(decision => decision.ProgrammeId == programme.Id)
            .ToListAsync(run.Cancellation);
        HashSet<string> Those(Func<Standing, bool> are) =>
            [.. decisions.Where(one => are(one.Standing)).Select(one => one.MeterId)];

        ProgrammeRules rules = programme.ReadTerms().Rules;
        Selection selection = await run.ComputeAsync(_ =>
            new Selector(
                Offer.Load(offers.Data),
                rules.Confidence,
                Those(one => one.IsRequired),
                Those(one => one.IsBarred)
            ).Select(rules.TargetKw)
        );
        return async results =>
        {
            ProgrammeRanking stored = await results.GetAsync<ProgrammeRanking>(ranking.Id, CancellationToken.None);
            stored.Selection = selection.Save();
            IQueryable<RankedCandidate> candidates = results.Candidates.Where(row => row.ProgrammeId == programme.Id);
            await candidates
                .Where(row => row.IsSelected)
                .ExecuteUpdateAsync(set => set.SetProperty(row => row.IsSelected, false));
            foreach (string[] ids in selection.MeterIds.Chunk(IdsPerQuery))
            {
                await candidates
                    .Where(row => ids.Contains(row.MeterId))
                    .ExecuteUpdateAsync(set => set.SetProperty(row => row.IsSelected, true));
            }
        };
    }

    private static async Task<Assessor> AssessorAsync(
        PlatformDb db,
        ProgrammeTerms terms,
        DataVersion data,
        int? end,
        CancellationToken cancellation
    )
    {
        LocalCalendar calendar = await db.ReadCalendarAsync(data, cancellation);
        return new Assessor(
            terms.Rules,
            calendar,
            (await db.ReadWeatherAsync(data, cancellation)).Recorded.TemperatureC,
            (
                LocalDate.FromDateOnly(data.FirstDay!.Value),
                end is { } step ? calendar[step - 1].Date : LocalDate.FromDateOnly(data.LastDay!.Value)
            ),
            await db.EventSpansAsync(data.PortfolioId, calendar.Grid, cancellation),
            new BaselineSettings(terms.Settings)
        );
    }
}
