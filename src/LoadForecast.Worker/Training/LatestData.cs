using LoadForecast.Core.Readings;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Worker.Training;

/// <summary>
/// Reads a trainee's data, and keeps the latest until memory is wanted. A large portfolio has over a thousand shards,
/// and reading it takes far longer than fitting one.
/// </summary>
internal sealed class LatestData
{
    private (Guid Key, WeakReference<Dataset> Data)? _latest;
    private readonly Lock _lock = new();

    public async Task<Dataset> OfAsync(PlatformDb db, ITrainee trainee, CancellationToken cancellation)
    {
        lock (_lock)
        {
            if (_latest is var (key, kept) && key == trainee.DataKey && kept.TryGetTarget(out Dataset? known))
            {
                return known;
            }
        }

        Dataset data = await trainee.ReadDataAsync(db, cancellation);
        lock (_lock)
        {
            _latest = (trainee.DataKey, new WeakReference<Dataset>(data));
        }

        return data;
    }
}
