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
)
{
    public async Task<ConnectionCheck> TestAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        Connection connection = await db.GetAsync<Connection>(id, cancellation);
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
