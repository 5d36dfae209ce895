using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Quotas;

/// <summary>Makes jobs beyond a tenant's quota wait. None is refused.</summary>
internal static class JobQuota
{
    // The day's nomination rests on these, so none may wait for the quota.
    private static readonly JobKind[] Exempt = [JobKind.Forecast, JobKind.Review, JobKind.Collect, JobKind.Deliver];

    public static IQueryable<Job> Counted(this IQueryable<Job> jobs) =>
        jobs.Where(job => !Exempt.Contains(job.Kind) && !job.AwaitsParts);

    /// <summary>Those of the ready jobs that may be published. Training comes last, or an import would wait for a whole run.</summary>
    public static async Task<List<Job>> WithinQuotasAsync(this PlatformDb db, List<Job> ready, CancellationToken cancellation)
    {
        IQueryable<Job> published = db
            .Jobs.IgnoreQueryFilters()
            .Open()
            .Counted()
            .Where(job => job.State == JobState.Running || job.PublishedAt != null);
        Dictionary<Guid, int> room = ready is []
            ? []
            : await db
                .Tenants.Where(tenant => tenant.Quota.Jobs != null)
                .Select(tenant => new
                {
                    tenant.Id,
                    Room = tenant.Quota.Jobs!.Value - published.Count(job => job.TenantId == tenant.Id),
                })
                .ToDictionaryAsync(tenant => tenant.Id, tenant => tenant.Room, cancellation);
        IEnumerable<Job> held = ready
            .Where(job => job.PublishedAt is null && !Exempt.Contains(job.Kind) && room.ContainsKey(job.TenantId))
            .GroupBy(job => job.TenantId)
            .SelectMany(own => own.OrderBy(job => job.Kind == JobKind.Fit).Skip(room[own.Key]));
        return [.. ready.Except(held)];
    }

    /// <summary>Asked again as a job is claimed, since the tenant may have changed after it was published.</summary>
    public static async Task<bool> MayStartAsync(this PlatformDb db, IQueryable<Job> job, CancellationToken cancellation) =>
        await db.Tenants.SingleOrDefaultAsync(each => each.Id == db.TenantId, cancellation)
            is { State: TenantState.Active } tenant
        && (
            tenant.Quota.Jobs is not { } most
            || !await job.Counted().AnyAsync(cancellation)
            || await db.WithStaged<Job>().Counted().CountAsync(each => each.State == JobState.Running, cancellation) < most
        );
}
