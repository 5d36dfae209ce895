using LoadForecast.Platform.Accounts;

namespace LoadForecast.Platform.Connections;

/// <summary>What the operator allows the tenants' connections.</summary>
public sealed class ConnectionLimits
{
    private const int SlowestBytesPerSecond = 250_000;
    private static readonly TimeSpan LongestTransfer = TimeSpan.FromMinutes(30);

    /// <summary>The folder that holds <c>inbox</c> and <c>outbox</c>. The server fills in its home folder.</summary>
    public string Folder { get; set; } = "";

    /// <summary>The loopback, private and link-local addresses or networks that connections may reach all the same.</summary>
    public string[] AllowedNetworks { get; set; } = [];

    public int TimeoutSeconds { get; set; } = 30;

    public TimeSpan Patience() => TimeSpan.FromSeconds(TimeoutSeconds);

    public bool IsValid() =>
        TimeoutSeconds is >= 1 and <= 600 && AllowedNetworks.All(network => SiteSettings.NetworkOf(network) is not null);

    /// <summary>Ends a step that takes longer than its size can excuse, so that a server which hangs or dribbles holds no worker.</summary>
    internal async Task WithinAsync(long bytes, Func<CancellationToken, Task> step, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(
            TimeSpan.FromSeconds(Math.Min(TimeoutSeconds + (bytes / SlowestBytesPerSecond), LongestTransfer.TotalSeconds))
        );
        try
        {
            await step(patience.Token);
        }
        catch (Exception cause) when (patience.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new TimeoutException("The server took too long.", cause);
        }
    }
}
