using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Quotas;

/// <summary>Measures what a tenant uses, and refuses what would go beyond its quota.</summary>
public static class QuotaChecks
{
    public static async Task<Usage> UsageAsync(this PlatformDb db, DateTime now, CancellationToken cancellation) =>
        new(
            await db.MetersAsync(cancellation),
            await db.BytesAsync(cancellation),
            await db.SeatsAsync(now, cancellation),
            await db.Jobs.Counted().CountAsync(job => job.State == JobState.Running, cancellation)
        );

    public static async Task RequireRoomForMetersAsync(this PlatformDb db, int added, CancellationToken cancellation)
    {
        if (
            added > 0
            && (await db.QuotaAsync(cancellation)).Meters is { } most
            && await db.MetersAsync(cancellation) is var held
            && held + added > most
        )
        {
            throw new InputException(
                $"This file has {Wording.Count(added, "new meter")}, and you have {held:N0} of the {most:N0} that your quota allows. The file is kept. Delete a portfolio to make room in the quota, {Quota.Remedy}, and then read the file again."
            );
        }
    }

    internal static async Task<bool> ExceedsMetersAsync(this PlatformDb db, CancellationToken cancellation) =>
        (await db.QuotaAsync(cancellation)).Meters is { } most && await db.MetersAsync(cancellation) > most;

    /// <summary>The bytes that may still be stored. It refuses if there are none.</summary>
    public static async Task<long> RequireStorageAsync(this PlatformDb db, CancellationToken cancellation) =>
        (await db.QuotaAsync(cancellation)).Megabytes is not { } most ? long.MaxValue
        : ((long)most * Usage.BytesInMegabyte) - await db.BytesAsync(cancellation) is > 0 and var room ? room
        : throw new InputException(
            $"Your storage quota of {most:N0} MB is used up. Delete runs or portfolios to make room in it, {Quota.Remedy}."
        );

    internal static async Task RequireSeatAsync(this PlatformDb db, DateTime now, CancellationToken cancellation)
    {
        if ((await db.QuotaAsync(cancellation)).Users is { } most && await db.SeatsAsync(now, cancellation) >= most)
        {
            throw new InputException(
                $"Your quota of {Wording.Count(most, "user")} is reached, counting open invitations. Disable a user or withdraw an invitation to make room in it, {Quota.Remedy}."
            );
        }
    }

    // The platform's own admins have no tenant, and so no quota.
    private static async Task<Quota> QuotaAsync(this PlatformDb db, CancellationToken cancellation) =>
        await db
            .Tenants.AsNoTracking()
            .Where(tenant => tenant.Id == db.TenantId)
            .Select(tenant => tenant.Quota)
            .SingleOrDefaultAsync(cancellation)
        ?? new Quota();

    private static Task<int> MetersAsync(this PlatformDb db, CancellationToken cancellation) =>
        db.Portfolios.SumAsync(
            portfolio =>
                db.DataVersions.Where(version => version.PortfolioId == portfolio.Id)
                    .OrderByDescending(version => version.Number)
                    .Select(version => version.Meters)
                    .FirstOrDefault(),
            cancellation
        );

    private static async Task<long> BytesAsync(this PlatformDb db, CancellationToken cancellation)
    {
        long bytes = 0;
        foreach (TenantTable table in TenantTable.AllOf(db))
        {
            bytes += await table.BytesAsync(cancellation);
        }

        return bytes;
    }

    private static async Task<int> SeatsAsync(this PlatformDb db, DateTime now, CancellationToken cancellation) =>
        await db.OwnUsers().CountAsync(user => !user.IsDisabled, cancellation)
        + await db.OpenInvitations(now).CountAsync(cancellation);
}
