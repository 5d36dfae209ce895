using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>One deployment's nominations at one moment: when its gates close, and the rows that each day has.</summary>
public sealed class Desk
{
    private readonly TimeOnly? _closure;

    private Desk(
        PlatformDb db,
        Deployment deployment,
        Portfolio portfolio,
        TimeOnly? closure,
        DateTime now,
        CancellationToken cancellation
    )
    {
        Db = db;
        Deployment = deployment;
        Portfolio = portfolio;
        Zone = TimeZones.Named(portfolio.TimeZone);
        _closure = closure;
        Now = now;
        Cancellation = cancellation;
    }

    public PlatformDb Db { get; }

    public Deployment Deployment { get; }

    public Portfolio Portfolio { get; }

    public DateTimeZone Zone { get; }

    public DateTime Now { get; }

    public CancellationToken Cancellation { get; }

    public LocalDate Today => DayOf(Now);

    /// <summary>The first day whose gate has not closed yet.</summary>
    public LocalDate NextDay => Today.PlusDays(GateOf(Today.PlusDays(1)) > Now ? 1 : 2);

    public IQueryable<Nomination> Nominations => Db.Nominations.Where(each => each.DeploymentId == Deployment.Id);

    /// <summary>Without a stated gate closure, a day locks at the champion's issue time, or else when it begins.</summary>
    public static async Task<Desk> OfAsync(PlatformDb db, Deployment deployment, DateTime now, CancellationToken cancellation)
    {
        Portfolio portfolio = await db.GetAsync<Portfolio>(deployment.PortfolioId, cancellation);
        TimeOnly? closure = portfolio.GateClosure;
        if (
            closure is null
            && (deployment.ChampionId ?? deployment.FormerChampionIds.FirstOrDefault()) is var champion
            && champion != Guid.Empty
        )
        {
            closure = (await db.GetAsync<ModelVersion>(champion, cancellation)).ReadRecipe().Spec.IssueTime;
        }

        return new Desk(db, deployment, portfolio, closure, now, cancellation);
    }

    internal static async Task<Desk> OpenAsync(PlatformDb db, Guid deploymentId, DateTime now, CancellationToken cancellation) =>
        await db.GetAsync<Deployment>(deploymentId, cancellation) is { Horizon.IsInDays: true } deployment
            ? await OfAsync(db, deployment, now, cancellation)
            : throw new InputException("A champion of hours makes no nominations. Ask a deployment whose horizon is in days.");

    public LocalDate DayOf(DateTime time) => Instant.FromDateTimeUtc(time).InZone(Zone).Date;

    public DateTime StartOf(LocalDate day) => Zone.AtStartOfDay(day).ToDateTimeUtc();

    public DateTime GateOf(LocalDate day) =>
        _closure is { } time ? Zone.AtLeniently(day.PlusDays(-1) + LocalTime.FromTimeOnly(time)).ToDateTimeUtc() : StartOf(day);

    public string ClockAt(DateTime time) => $"{Instant.FromDateTimeUtc(time).InZone(Zone).LocalDateTime:d MMM, HH:mm}";

    public Task<Nomination?> NominationAsync(LocalDate day)
    {
        DateOnly date = day.ToDateOnly();
        return Nominations.SingleOrDefaultAsync(each => each.Day == date, Cancellation);
    }

    /// <summary>In the order of their days.</summary>
    public async Task<NominatedDay[]> LockedAsync(DateInterval days)
    {
        DateOnly first = days.Start.ToDateOnly();
        DateOnly last = days.End.ToDateOnly();
        IQueryable<Nomination> locked = Nominations.Where(each => each.Day >= first && each.Day <= last && each.LockedAt != null);
        List<byte[]> saved = await locked.OrderBy(each => each.Day).Select(each => each.Data).ToListAsync(Cancellation);
        return [.. saved.Select(NominatedDay.Load)];
    }

    /// <summary>A day's drafts but for those of withdrawn forecasts, the newest first.</summary>
    /// <param name="ofOthers">Whether to give those of the portfolio's other deployments instead.</param>
    public async Task<DayForecast[]> DraftsAsync(LocalDate day, bool ofOthers = false)
    {
        DateOnly date = day.ToDateOnly();
        IQueryable<IssuedForecast> standing = await Db.NotWithdrawnAsync(Portfolio.Id, Now, Cancellation);
        List<byte[]> drafts = await (
            from draft in Db.NominationDrafts
            where
                draft.PortfolioId == Portfolio.Id
                && draft.Day == date
                && (ofOthers ? draft.DeploymentId != Deployment.Id : draft.DeploymentId == Deployment.Id)
            join forecast in standing on draft.ForecastId equals forecast.Id
            orderby forecast.IssuedAt descending, forecast.Number descending
            select draft.Data
        ).ToListAsync(Cancellation);
        return [.. drafts.Select(DayForecast.Load)];
    }

    /// <summary>Those that touch a day, also the withdrawn, in the order that they apply.</summary>
    public Task<List<NominationOverride>> OverridesAsync(LocalDate day)
    {
        DateTime start = StartOf(day);
        DateTime end = StartOf(day.PlusDays(1));
        return Db
            .Overrides.Where(each => each.PortfolioId == Portfolio.Id && each.From < end && each.To > start)
            .OrderBy(each => each.Number)
            .ToListAsync(Cancellation);
    }

    /// <summary>The deployment that a portfolio nominates a day by: the one that was approved or locked as such, or else the champion of the fewest days.</summary>
    internal static async Task<Deployment?> LeadingAsync(
        PlatformDb db,
        Guid portfolioId,
        LocalDate day,
        CancellationToken cancellation
    )
    {
        DateOnly date = day.ToDateOnly();
        return await db.Deployments.FirstOrDefaultAsync(
            live =>
                live.PortfolioId == portfolioId
                && db.Nominations.Any(row => row.DeploymentId == live.Id && row.Day == date && row.IsLeading),
            cancellation
        ) ?? await db.DaysAheadAsync(portfolioId, cancellation);
    }

    internal async Task<bool> IsLeadingAsync(LocalDate day) =>
        ((await LeadingAsync(Db, Portfolio.Id, day, Cancellation)) ?? Deployment).Id == Deployment.Id;

    /// <summary>Adds the row of a day that is about to be approved or locked.</summary>
    internal async Task<Nomination> AddAsync(LocalDate day) =>
        Db
            .Nominations.Add(
                new Nomination
                {
                    PortfolioId = Portfolio.Id,
                    DeploymentId = Deployment.Id,
                    Day = day.ToDateOnly(),
                    IsLeading = await IsLeadingAsync(day),
                    Data = [],
                }
            )
            .Entity;

    internal Task<PastLoad> PastLoadAsync(DateInterval days) => PastLoad.ReadAsync(this, days);
}
