using System.Threading.RateLimiting;
using LoadForecast.Core;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Connections;

/// <param name="HostKey">The fingerprint of an SFTP server's key, if that is not trusted yet.</param>
public sealed record ConnectionCheck(bool Works, string Message, string? HostKey = null);

/// <summary>Tries a connection while its user waits. It collects nothing, and delivers only a test.</summary>
public sealed class ConnectionTester(
    Database database,
    Collector collector,
    WeatherFeed weather,
    Courier courier,
    ConnectionFaults faults
) : IDisposable
{
    public const int MostInMinute = 20;

    // A test can send an e-mail to anyone, and keeps a request waiting.
    private readonly PartitionedRateLimiter<Guid> _tests = PartitionedRateLimiter.Create<Guid, Guid>(tenantId =>
        RateLimitPartition.GetFixedWindowLimiter(tenantId, _ =>
            new() { PermitLimit = MostInMinute, Window = TimeSpan.FromMinutes(1) }
        )
    );

    public void Dispose() => _tests.Dispose();

    public async Task<ConnectionCheck> TestAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Connection connection = await db.GetAsync<Connection>(id, cancellation);
        using RateLimitLease turn = _tests.AttemptAcquire(connection.TenantId);
        if (!turn.IsAcquired)
        {
            throw new InputException($"Connections can be tested {MostInMinute} times a minute. Wait a moment, and try again.");
        }

        try
        {
            return new ConnectionCheck(
                Works: true,
                await (
                    connection.Kind == ConnectionKind.Weather ? weather.TestAsync(db, connection, cancellation)
                    : connection.Kind.IsFeed() ? collector.TestAsync(db, connection, cancellation)
                    : courier.TestAsync(db, connection, cancellation)
                )
            );
        }
        catch (Exception fault) when (ConnectionFaults.IsOfConnection(fault, cancellation))
        {
            ConnectionException cause = faults.Explain(fault, connection);
            return new ConnectionCheck(Works: false, cause.Message, (cause as HostKeyException)?.Fingerprint);
        }
    }
}
