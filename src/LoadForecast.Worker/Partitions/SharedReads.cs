using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Primitives;

namespace LoadForecast.Worker.Partitions;

/// <summary>
/// Keeps for a minute what a job's parts all need, and what never changes: a data version's meters and weather, a fitted model,
/// a sample to train on. Reading one of those takes longer than a part's own work.
/// </summary>
internal sealed class SharedReads(Database database) : IDisposable
{
    private static readonly TimeSpan Kept = TimeSpan.FromMinutes(1);

    private readonly MemoryCache _cache = new(new MemoryCacheOptions());
    private readonly Lock _lock = new();

    public Task<VersionData> DataAsync(Job job, DataKey key) =>
        GetAsync(job, key, db =>
            VersionData.ReadAsync(db, key.PortfolioId, key.Version, key.HolidayRegion, CancellationToken.None)
        );

    /// <param name="read">Others may come to wait for it, so it has a context of its own and is not cancelled.</param>
    public async Task<T> GetAsync<T>(Job job, object key, Func<PlatformDb, Task<T>> read)
    {
        var own = (job.TenantId, typeof(T), key);
        async Task<T> ReadAsync()
        {
            await using PlatformDb db = database.Open(job.TenantId);
            return await read(db);
        }

        Task<T> task;
        lock (_lock)
        {
            task = _cache.GetOrCreate(own, entry =>
            {
                // A timer, since an idle cache never looks at its entries' ages.
                entry.AddExpirationToken(new CancellationChangeToken(new CancellationTokenSource(Kept).Token));
                return Task
                    .Factory.StartNew(ReadAsync, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                    .Unwrap();
            })!;
        }

        try
        {
            return await task;
        }
        catch
        {
            _cache.Remove(own);
            throw;
        }
    }

    public void Forget<T>(Job job, object key) => _cache.Remove((job.TenantId, typeof(T), key));

    public void Dispose() => _cache.Dispose();
}

/// <summary>Names one data version, with the region whose holidays it is to have.</summary>
internal sealed record DataKey(Guid PortfolioId, int Version, string? HolidayRegion)
{
    public static async Task<DataKey> OfAsync(PlatformDb db, DataVersion version, CancellationToken cancellation) =>
        new(version.PortfolioId, version.Number, (await db.GetAsync<Portfolio>(version.PortfolioId, cancellation)).HolidayRegion);
}
