using System.Diagnostics;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LoadForecast.App.Hosting;

/// <summary>
/// Fails while there is no room to write. A database server's disk and a quota cannot be looked at, and small writes may still
/// fit, so a write that has just failed counts too.
/// </summary>
internal sealed class DiskCheck : IHealthCheck
{
    // Enough for a chunk of a file, in the database and in its log.
    private const long LeastFreeBytes = 4L * FileChunk.Size;

    // Longer than the pause between a job's tries.
    private static readonly TimeSpan Memory = JobLedger.WaitForRoom * 1.5;

    private readonly string? _embeddedFolder;
    private long _failedAt;

    /// <param name="embeddedFolder">Null with a database server.</param>
    public DiskCheck(Database database, string? embeddedFolder)
    {
        _embeddedFolder = embeddedFolder;
        database.DiskFull += (_, _) => _failedAt = Stopwatch.GetTimestamp();
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(
            (_failedAt != 0 && Stopwatch.GetElapsedTime(_failedAt) < Memory)
            || (_embeddedFolder is not null && new DriveInfo(_embeddedFolder).AvailableFreeSpace < LeastFreeBytes)
                ? HealthCheckResult.Unhealthy("The database's disk is full. Free some space on it.")
                : HealthCheckResult.Healthy()
        );
}
