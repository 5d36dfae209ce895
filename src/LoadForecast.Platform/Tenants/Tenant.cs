using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tenants;

public enum TenantState
{
    Active,

    /// <summary>Nobody signs in, no key works and no job runs. Nothing is lost.</summary>
    Suspended,

    /// <summary>As if suspended, while <see cref="TenantRemoval"/> takes its rows away.</summary>
    Deleting,
}

/// <summary>A retailer.</summary>
public sealed class Tenant
{
    public const int LongestName = 100;

    public Guid Id { get; init; } = Ids.New();

    [MaxLength(LongestName)]
    public required string Name
    {
        get;
        init => (field, NormalisedName) = (value, value.ToUpperInvariant());
    }

    /// <summary>The databases differ on whether case matters, so uniqueness rests on this copy.</summary>
    [MaxLength(LongestName)]
    public string NormalisedName { get; private init; } = "";

    public required DateTime CreatedAt { get; init; }

    public TenantState State { get; set; }

    /// <summary>Who asked for its deletion.</summary>
    [MaxLength(256)]
    public string? DeletedBy { get; set; }

    public bool RequiresTwoFactor { get; set; }

    public Quota Quota { get; set; } = new();
}

public static class TenantQueries
{
    public static Task<Tenant> OwnTenantAsync(this PlatformDb db, CancellationToken cancellation) =>
        db.Tenants.SingleAsync(tenant => tenant.Id == db.TenantId, cancellation);

    /// <summary>The rows of all tenants that may be served, for work that is done without being asked for.</summary>
    public static IQueryable<T> OfActiveTenants<T>(this PlatformDb db)
        where T : TenantOwned =>
        db.Set<T>()
            .IgnoreQueryFilters()
            .Where(row => db.Tenants.Any(tenant => tenant.Id == row.TenantId && tenant.State == TenantState.Active));
}
