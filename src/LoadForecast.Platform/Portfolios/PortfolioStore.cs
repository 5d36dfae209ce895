using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Portfolios;

/// <param name="Data">Its latest data version, or null before the first upload.</param>
public sealed record PortfolioView(Portfolio Portfolio, DataVersion? Data)
{
    /// <summary>Whether its files hold export, and nobody has said whether to forecast import or net load.</summary>
    public bool NeedsChannelChoice { get; init; }

    /// <summary>Null until its latest data has been summarised.</summary>
    public double? TotalKwh { get; init; }

    public Channel Channel => Data?.Channel ?? Channel.Import;

    public Stamp ChannelStamp => Stamp.Of(new { Channel });

    public Stamp Stamp => Portfolio.NameStamp.And(Portfolio.RegionStamp).And(Portfolio.GateClosureStamp).And(ChannelStamp);
}

public sealed class PortfolioStore(Database database, AuditTrail audit, TimeProvider clock)
{
    public async Task<Guid> CreateAsync(
        Caller caller,
        string name,
        string timeZone,
        string? holidayRegion,
        bool isSynthetic,
        CancellationToken cancellation,
        TimeOnly? gateClosure = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        name = Typed.Name(name, "the portfolio", Portfolio.LongestName);
        var portfolio = new Portfolio
        {
            Name = name,
            NormalisedName = name.ToUpperInvariant(),
            TimeZone = TimeZones.Named(timeZone).Id,
            HolidayRegion = RegionCode(holidayRegion),
            GateClosure = gateClosure,
            IsSynthetic = isSynthetic,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        await using var transaction = await db.LockTenantAsync(cancellation);
        await RequireFreeNameAsync(db, portfolio, cancellation);
        db.Portfolios.Add(portfolio);
        db.Connections.AddRange(Connection.BuiltInFor(portfolio.Id, portfolio.CreatedAt));
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return portfolio.Id;
    }

    public async Task<Stamp> RenameAsync(Caller caller, Guid id, string name, CancellationToken cancellation, Stamp? seen = null)
    {
        async Task<string?> RenameAsync(PlatformDb db, Portfolio portfolio)
        {
            string before = portfolio.Name;
            name = Typed.Name(name, "the portfolio", Portfolio.LongestName);
            if (name == before)
            {
                return null;
            }

            portfolio.NameStamp.MustBe(seen, $"renamed this portfolio to {InputException.Quote(before)}");
            (portfolio.Name, portfolio.NormalisedName) = (name, name.ToUpperInvariant());
            await RequireFreeNameAsync(db, portfolio, cancellation);
            return $"Renamed the portfolio {before} to {name}.";
        }

        return (await ChangeAsync(caller, id, RenameAsync, cancellation)).NameStamp;
    }

    /// <summary>For the runs that start from now on, and for all events. A blank code means no region.</summary>
    public async Task<Stamp> SetHolidayRegionAsync(
        Caller caller,
        Guid id,
        string? code,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        async Task<string?> SetAsync(PlatformDb db, Portfolio portfolio)
        {
            string? region = RegionCode(code);
            if (region == portfolio.HolidayRegion)
            {
                return null;
            }

            portfolio.RegionStamp.MustBe(seen, Step("holiday region", portfolio.HolidayRegion));
            portfolio.HolidayRegion = region;
            await db.QueueEventsAsync(
                db.ResponseEvents.Where(called => called.PortfolioId == id),
                clock.GetUtcNow().UtcDateTime,
                cancellation
            );
            return AuditOf($"holiday region of {portfolio.Name}", region);
        }

        return (await ChangeAsync(caller, id, SetAsync, cancellation)).RegionStamp;
    }

    /// <summary>For the runs that start from now on. Null takes it back.</summary>
    public async Task<Stamp> SetGateClosureAsync(
        Caller caller,
        Guid id,
        TimeOnly? time,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        string? Set(Portfolio portfolio)
        {
            if (time == portfolio.GateClosure)
            {
                return null;
            }

            portfolio.GateClosureStamp.MustBe(seen, Step("gate closure", ClockTime.Write(portfolio.GateClosure)));
            portfolio.GateClosure = time;
            return AuditOf($"gate closure of {portfolio.Name}", ClockTime.Write(time));
        }

        return (await ChangeAsync(caller, id, (_, portfolio) => Task.FromResult(Set(portfolio)), cancellation)).GateClosureStamp;
    }

    /// <summary>Deletes it with all that it holds. A job whose row is gone stops at its next heartbeat, and cannot write.</summary>
    public async Task DeleteAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        audit.Record(
            db,
            caller.Name,
            AuditTopic.Deletions,
            $"Deleted the portfolio {(await db.GetAsync<Portfolio>(id, cancellation)).Name}."
        );
        await db.SaveChangesAsync(cancellation);

        // Jobs and files have no foreign key to follow. A file is named after its job or that job's subject, a run, a model or its state.
        IQueryable<Job> jobs = PortfolioJobs.Of(db, id);
        IQueryable<Guid> models = db.ModelVersions.Where(model => model.PortfolioId == id).Select(model => model.Id);
        IQueryable<Guid> files = jobs.Select(job => job.Id)
            .Concat(jobs.Select(job => job.SubjectId))
            .Concat(db.Runs.Where(run => run.PortfolioId == id).Select(run => run.Id))
            .Concat(models)
            .Concat(db.WithStaged<KeptState>().Where(state => models.Contains(state.VersionId)).Select(state => state.Id));
        await db.FileChunks.Where(chunk => files.Contains(chunk.FileId)).ExecuteDeleteAsync(cancellation);
        await jobs.ExecuteDeleteAsync(cancellation);
        await db.Alerts.Where(alert => alert.PortfolioId == id).ExecuteDeleteAsync(cancellation);
        await db.Portfolios.Where(portfolio => portfolio.Id == id).ExecuteDeleteAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }

    public async Task<IReadOnlyList<PortfolioView>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        List<PortfolioView> views = [];
        foreach (
            Portfolio portfolio in await db.Portfolios.OrderBy(portfolio => portfolio.NormalisedName).ToListAsync(cancellation)
        )
        {
            views.Add(await ViewAsync(db, portfolio, cancellation));
        }

        return views;
    }

    public async Task<PortfolioView> GetAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewAsync(db, await db.GetAsync<Portfolio>(id, cancellation), cancellation);
    }

    private static string Step(string setting, string? value) =>
        value is null ? $"removed the {setting}" : $"set the {setting} to {value}";

    private static string AuditOf(string setting, string? value) =>
        value is null ? $"Removed the {setting}." : $"Set the {setting} to {value}.";

    private static async Task RequireFreeNameAsync(PlatformDb db, Portfolio portfolio, CancellationToken cancellation)
    {
        if (
            await db.Portfolios.AnyAsync(
                other => other.NormalisedName == portfolio.NormalisedName && other.Id != portfolio.Id,
                cancellation
            )
        )
        {
            throw new InputException(
                $"There is already a portfolio named {InputException.Quote(portfolio.Name)}. Choose another name."
            );
        }
    }

    /// <param name="change">Gives what the audit log is to say, or null if it changed nothing.</param>
    private async Task<Portfolio> ChangeAsync(
        Caller caller,
        Guid id,
        Func<PlatformDb, Portfolio, Task<string?>> change,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Portfolio portfolio = await db.GetAsync<Portfolio>(id, cancellation);
        if (await change(db, portfolio) is { } step)
        {
            audit.Record(db, caller.Name, AuditTopic.Settings, step, id);
            await db.SaveChangesAsync(cancellation);
            await transaction.CommitAsync(cancellation);
        }

        return portfolio;
    }

    private static async Task<PortfolioView> ViewAsync(PlatformDb db, Portfolio portfolio, CancellationToken cancellation)
    {
        DataVersion? data = await db.LatestVersionAsync(portfolio.Id, cancellation);
        int? number = data?.Number;
        return new(portfolio, data)
        {
            // Only somebody's choice turns a portfolio to net load, so that is an answer too.
            NeedsChannelChoice = !portfolio.IsChannelChosen && data is { Channel: Channel.Import, HasExport: true },
            TotalKwh = await db
                .PortfolioSummaries.Where(summary => summary.PortfolioId == portfolio.Id && summary.DataVersion == number)
                .Select(summary => summary.TotalKwh)
                .SingleOrDefaultAsync(cancellation),
        };
    }

    private static string? RegionCode(string? typed) => string.IsNullOrWhiteSpace(typed) ? null : HolidayRegion.Named(typed).Code;
}
