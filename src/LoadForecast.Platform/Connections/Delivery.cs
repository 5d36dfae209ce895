using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Connections;

public enum DeliveryKind
{
    Nomination,
    Forecast,
    Alert,
}

public enum DeliveryState
{
    Waiting,
    Delivered,
    GivenUp,
}

/// <summary>One thing to hand to one receiver. Its id goes with every try, so that the receiver can tell a repeat.</summary>
public sealed class Delivery : TenantOwned
{
    public required Guid ConnectionId { get; init; }

    public required DeliveryKind Kind { get; init; }

    /// <summary>The nomination, the issued forecast or the alert.</summary>
    public required Guid SubjectId { get; init; }

    [MaxLength(200)]
    public required string Title { get; init; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>When it was made, or last asked for by hand.</summary>
    public required DateTime AskedAt { get; set; }

    /// <summary>Null once it is delivered or given up.</summary>
    public DateTime? NextTryAt { get; set; }

    public int Tries { get; set; }

    public DateTime? DeliveredAt { get; set; }

    public string? Error { get; set; }

    public DeliveryState State =>
        NextTryAt is not null ? DeliveryState.Waiting
        : DeliveredAt is not null ? DeliveryState.Delivered
        : DeliveryState.GivenUp;
}

public static class Deliveries
{
    /// <summary>Adds a delivery for each connection that sends this kind, to the transaction that makes its subject.</summary>
    public static async Task DeliverAsync(
        this PlatformDb db,
        Guid portfolioId,
        DeliveryKind kind,
        Guid subjectId,
        string title,
        DateTime now,
        Func<Connection, bool>? isFor = null
    ) =>
        db.Deliveries.AddRange(
            from connection in await db.Connections.AsNoTracking().Where(each => each.PortfolioId == portfolioId).ToListAsync()
            where connection.ReadSettings().Sends?.Contains(kind) == true && isFor?.Invoke(connection) != false
            select new Delivery
            {
                ConnectionId = connection.Id,
                Kind = kind,
                SubjectId = subjectId,
                Title = title,
                CreatedAt = now,
                AskedAt = now,
                NextTryAt = now,
            }
        );
}
