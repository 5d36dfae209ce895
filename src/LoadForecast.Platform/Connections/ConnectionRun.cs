using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Connections;

/// <summary>A run of a connection that did something or failed. Runs that repeat the one before are counted with it.</summary>
public sealed class ConnectionRun : TenantOwned
{
    public const int MostKept = 50;

    public required Guid ConnectionId { get; init; }

    /// <summary>Rises with each of its connection's rows.</summary>
    public required int Number { get; init; }

    public required DateTime At { get; set; }

    public int Times { get; set; } = 1;

    public required bool IsFailure { get; init; }

    public required string Text { get; init; }
}

/// <param name="Text">Null if there was nothing to do.</param>
internal sealed record RunOutcome(string? Text = null)
{
    public bool IsFailure { get; init; }

    /// <summary>Whether the failure will last until somebody acts, so that it is seldom worth another try.</summary>
    public bool IsLasting { get; init; }

    /// <summary>Whether what failed is a delivery, which is tried again at a time of its own.</summary>
    public bool IsOfDelivery { get; init; }

    /// <summary>When to go on with what is left.</summary>
    public DateTime? ResumeAt { get; init; }

    public static RunOutcome Failed(ConnectionException fault) =>
        new(fault.Message) { IsFailure = true, IsLasting = fault.IsLasting };
}
