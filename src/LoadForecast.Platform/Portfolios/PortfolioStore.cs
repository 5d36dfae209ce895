using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.DemandResponse;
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
}

public sealed class PortfolioStore(Database database, ChannelQuestions channels, AuditTrail audit, TimeProvider clock)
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
        db.Portfolios.Add(portfolio);
        try
        {
            await db.SaveChangesAsync(cancellation);
            return portfolio.Id;
        }
        catch (DbUpdateException cause)
        {
            // Asking first would let two requests at once both pass, so the unique index decides.
            if (await db.Portfolios.AnyAsync(other => other.NormalisedName == portfolio.NormalisedName, cancellation))
            {
                throw new InputException(
                    $"There is already a portfolio named {InputException.Quote(name)}. Choose another name.",
                    cause
                );
            }

            throw;
        }
    }

    /// <summary>For the runs that start from now on. A blank code means no region.</summary>
    public async Task SetHolidayRegionAsync(Caller caller, Guid id, string? code, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        (await db.GetAsync<Portfolio>(id, cancellation)).HolidayRegion = RegionCode(code);
        await db.QueueEventsAsync(
            db.ResponseEvents.Where(called => called.PortfolioId == id),
            clock.GetUtcNow().UtcDateTime,
            cancellation
        );
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }

    /// <summary>For the runs that start from now on. Null takes it back.</summary>
    public async Task SetGateClosureAsync(Caller caller, Guid id, TimeOnly? time, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Portfolio portfolio = await db.GetAsync<Portfolio>(id, cancellation);
        if (portfolio.GateClosure != time)
        {
            portfolio.GateClosure = time;
            string step = time is null
                ? $"Removed the gate closure of {portfolio.Name}."
                : $"Set the gate closure of {portfolio.Name} to {ClockTime.Write(time)}.";
            audit.Record(db, caller.Name, AuditTopic.Settings, step, id);
            await db.SaveChangesAsync(cancellation);
        }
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

        // Jobs and files have no foreign key to follow. A file is named after its job or that job's subject, a model or its state.
        IQueryable<Job> jobs = PortfolioJobs.Of(db, id);
        IQueryable<Guid> models = db.ModelVersions.Where(model => model.PortfolioId == id).Select(model => model.Id);
        IQueryable<Guid> files = jobs.Select(job => job.Id)
            .Concat(jobs.Select(job => job.SubjectId))
            .Concat(models)
            .Concat(db.KeptStates.Where(state => models.Contains(state.VersionId)).Select(state => state.Id));
        await db.FileChunks.Where(chunk => files.Contains(chunk.FileId)).ExecuteDeleteAsync(cancellation);
        await jobs.ExecuteDeleteAsync(cancellation);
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

    private async Task<PortfolioView> ViewAsync(PlatformDb db, Portfolio portfolio, CancellationToken cancellation)
    {
        DataVersion? data = await db.LatestVersionAsync(portfolio.Id, cancellation);
        int? number = data?.Number;
        return new(portfolio, data)
        {
            NeedsChannelChoice = await channels.IsOpenAsync(db, portfolio, data, cancellation),
            TotalKwh = await db
                .PortfolioSummaries.Where(summary => summary.PortfolioId == portfolio.Id && summary.DataVersion == number)
                .Select(summary => summary.TotalKwh)
                .SingleOrDefaultAsync(cancellation),
        };
    }

    private static string? RegionCode(string? typed) => string.IsNullOrWhiteSpace(typed) ? null : HolidayRegion.Named(typed).Code;
}
