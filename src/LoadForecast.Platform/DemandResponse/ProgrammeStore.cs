using LoadForecast.Core;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

/// <param name="Ranking">Null until the first is made. It is the earlier one while a new one is on its way.</param>
/// <param name="IsStale">Whether the portfolio's data or champion has changed since the ranking.</param>
/// <param name="Jobs">Its ranking and selection jobs, in that order.</param>
/// <param name="States">How many customers are in each state but the first.</param>
public sealed record ProgrammeView(
    Programme Programme,
    ProgrammeTerms Terms,
    Portfolio Portfolio,
    RankingSummary? Ranking,
    Selection? Selection,
    bool IsStale,
    IReadOnlyList<Job> Jobs,
    IReadOnlyDictionary<CandidateState, int> States
)
{
    public Guid Id => Programme.Id;

    public Job? OpenJob => Jobs.FirstOrDefault(job => job.IsOpen);
}

public sealed class ProgrammeStore(Database database, JobSignal signal, AuditTrail audit, TimeProvider clock)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <param name="portfolioId">Null for those of all portfolios.</param>
    public async Task<IReadOnlyList<ProgrammeView>> ListAsync(Caller caller, Guid? portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        List<ProgrammeView> views = [];
        IQueryable<Programme> programmes = db.Programmes.Where(programme =>
            portfolioId == null || programme.PortfolioId == portfolioId
        );
        foreach (Programme programme in await programmes.OrderBy(programme => programme.Name).ToListAsync(cancellation))
        {
            views.Add(await ViewAsync(db, programme, cancellation));
        }

        return views;
    }

    public async Task<ProgrammeView> GetAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewAsync(db, await db.GetAsync<Programme>(id, cancellation), cancellation);
    }

    /// <summary>Adds a programme, and queues its first ranking.</summary>
    public async Task<Guid> CreateAsync(
        Caller caller,
        Guid portfolioId,
        string name,
        ProgrammeTerms terms,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        var programme = new Programme
        {
            PortfolioId = portfolioId,
            Name = Typed.Name(name, "the programme", Programme.LongestName),
            Terms = terms.Save(),
        };
        await CheckAsync(db, programme, cancellation);
        db.Programmes.Add(programme);
        await db.QueueRankingAsync(programme.Id, Now, cancellation);
        await db.CommitAsync(signal, cancellation);
        return programme.Id;
    }

    /// <summary>Changes a programme, and queues whatever the change has put out of date.</summary>
    /// <param name="revision">The one that the caller started from.</param>
    public async Task UpdateAsync(
        Caller caller,
        Guid id,
        int revision,
        string name,
        ProgrammeTerms terms,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Programme programme = await db.GetAsync<Programme>(id, cancellation);
        if (programme.Revision != revision)
        {
            throw new InputException(
                "Someone else has just changed this programme. Load it again to see how, and repeat your change."
            );
        }

        ProgrammeTerms before = programme.ReadTerms();
        (programme.Name, programme.Terms, programme.Revision) = (
            Typed.Name(name, "the programme", Programme.LongestName),
            terms.Save(),
            revision + 1
        );
        await CheckAsync(db, programme, cancellation);
        audit.Record(
            db,
            caller.Name,
            AuditTopic.Settings,
            $"Changed the programme {programme.Name}{(terms.MeasuresLike(before) ? "" : ", and how its events are measured")}.",
            programme.PortfolioId
        );
        await (
            terms.Rules.RanksLike(before.Rules) && terms.MeasuresLike(before)
                ? db.QueueSelectionAsync(id, Now, cancellation)
                : db.QueueRankingAsync(id, Now, cancellation)
        );
        if (!terms.MeasuresLike(before))
        {
            await db.QueueEventsAsync(db.ResponseEvents.Where(called => called.ProgrammeId == id), Now, cancellation);
        }

        await db.CommitAsync(signal, cancellation);
    }

    public async Task RankAgainAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        await db.GetAsync<Programme>(id, cancellation);
        await db.QueueRankingAsync(id, Now, cancellation);
        await db.CommitAsync(signal, cancellation);
    }

    public async Task DeleteAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Programme deleted = await db.GetAsync<Programme>(id, cancellation);
        audit.Record(db, caller.Name, AuditTopic.Deletions, $"Deleted the programme {deleted.Name}.", deleted.PortfolioId);
        DateTime? firstEvent = await db
            .ResponseEvents.Where(called => called.ProgrammeId == id)
            .MinAsync(called => (DateTime?)called.Start, cancellation);
        await db.Jobs.Where(job => job.ChainId == id).ExecuteDeleteAsync(cancellation);
        await db.Programmes.Where(programme => programme.Id == id).ExecuteDeleteAsync(cancellation);

        // The days of its events are ordinary again, which moves the baselines of the portfolio's other programmes.
        if (firstEvent is { } start)
        {
            await db.QueueEventsAsync(db.EventsAffectedBy(deleted.PortfolioId, start), Now, cancellation);
        }

        await db.CommitAsync(signal, cancellation);
    }

    private static async Task CheckAsync(PlatformDb db, Programme programme, CancellationToken cancellation)
    {
        ProgrammeTerms terms = programme.ReadTerms();
        terms.Rules.Check((await db.LatestReadingsAsync(programme.PortfolioId, cancellation)).Grid!.Value);
        BaselineMethod.For(terms.Baseline);
        _ = new BaselineSettings(terms.Settings);
    }

    private static async Task<ProgrammeView> ViewAsync(PlatformDb db, Programme programme, CancellationToken cancellation)
    {
        // Jobs are read first, so that one which shows as finished always comes with its result.
        List<Job> jobs = await db
            .Jobs.Where(job => job.SubjectId == programme.Id)
            .OrderBy(job => job.Stage)
            .ToListAsync(cancellation);
        ProgrammeRanking? ranking = await db.RankingOfAsync(programme.Id, cancellation);
        DataVersion? latest = await db.LatestVersionAsync(programme.PortfolioId, cancellation);
        Guid? championId = (await db.DayAheadAsync(programme.PortfolioId, cancellation))?.ChampionId;
        return new ProgrammeView(
            programme,
            programme.ReadTerms(),
            await db.GetAsync<Portfolio>(programme.PortfolioId, cancellation),
            ranking is null ? null : RankingSummary.Load(ranking.Summary),
            ranking?.Selection is { } selection ? Selection.Load(selection) : null,
            ranking is not null && (ranking.DataVersion, ranking.ChampionId) != (latest?.Number, championId),
            jobs,
            await db
                .Decisions.Where(decision => decision.ProgrammeId == programme.Id && decision.State != CandidateState.New)
                .GroupBy(decision => decision.State, (state, decisions) => new { state, count = decisions.Count() })
                .ToDictionaryAsync(group => group.state, group => group.count, cancellation)
        );
    }
}
