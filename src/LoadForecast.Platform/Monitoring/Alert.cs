using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Monitoring;

public enum AlertKind
{
    Drift,
    StaleData,
    FailedScoring,
    FailedTraining,
    ChallengerWon,
    SuspectReadings,
    LateImport,
    HeldNomination,

    /// <summary>A day locked by itself without a sound draft from the newest forecast.</summary>
    DoubtfulLock,

    // Of connections.
    LateFile,
    UnclearFile,
    FailedFeed,
    FailedDelivery,
    LateNomination,
}

/// <summary>Something about live forecasts or connections that a person should know. It is open until its cause is gone, and is not raised again meanwhile.</summary>
public sealed class Alert : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    /// <summary>It is about either a deployment or a connection.</summary>
    public Guid? DeploymentId { get; init; }

    public Guid? ConnectionId { get; init; }

    public required AlertKind Kind { get; init; }

    public required string Message { get; set; }

    public required DateTime RaisedAt { get; init; }

    public DateTime? ResolvedAt { get; set; }

    /// <summary>When to send its e-mail, or to try again. Null once everyone has it.</summary>
    public DateTime? MailAt { get; set; }

    /// <summary>The users who have its e-mail, and whom another try leaves out.</summary>
    public Guid[]? MailedTo { get; set; }

    /// <summary>The page that tells more.</summary>
    public string Path =>
        Kind switch
        {
            _ when ConnectionId is { } id => $"connections/{id}",
            AlertKind.HeldNomination or AlertKind.DoubtfulLock => $"portfolios/{PortfolioId}/nomination",
            _ => $"portfolios/{PortfolioId}/monitoring",
        };

    public string Title =>
        Kind switch
        {
            AlertKind.Drift => "The forecasts have drifted",
            AlertKind.StaleData => "Readings are late",
            AlertKind.SuspectReadings => "Suspect readings are held back",
            AlertKind.LateImport => "An import is late",
            AlertKind.HeldNomination => "A nomination is held",
            AlertKind.DoubtfulLock => "A nomination was locked in doubt",
            AlertKind.LateFile => "Expected data has not come",
            AlertKind.UnclearFile => "A file waits for an answer",
            AlertKind.FailedFeed => "A feed has failed",
            AlertKind.FailedDelivery => "A delivery has failed",
            AlertKind.LateNomination => "A nomination has not been delivered",
            AlertKind.FailedScoring => "Forecasting failed",
            AlertKind.FailedTraining => "Training failed",
            _ => "A challenger has won",
        };
}

public static class AlertQueries
{
    public static IQueryable<Alert> OpenAlerts(this PlatformDb db, Guid deploymentId) =>
        db.Alerts.Where(alert => alert.DeploymentId == deploymentId && alert.ResolvedAt == null);

    public static IQueryable<Alert> OpenAlerts(this PlatformDb db, Connection connection) =>
        db.Alerts.Where(alert => alert.ConnectionId == connection.Id && alert.ResolvedAt == null);
}
