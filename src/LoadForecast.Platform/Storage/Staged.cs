using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Storage;

/// <summary>
/// A row that a job writes ahead of its end, outside the tenant's lock, and that its last transaction only has to reveal.
/// Queries do not see it until then, nor once it has been replaced and waits to be deleted.
/// </summary>
public abstract class Stageable : TenantOwned
{
    public bool IsStaged { get; set; }
}

public static class Staged
{
    /// <summary>The name of the query filter that hides staged rows, and the parts of jobs.</summary>
    internal const string Filter = "staged";

    private static readonly string[] Filters = [Filter];

    /// <summary>The tenant's rows with the hidden ones.</summary>
    public static IQueryable<T> WithStaged<T>(this PlatformDb db)
        where T : TenantOwned => db.Set<T>().IgnoreQueryFilters(Filters);
}
