using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Platform.Connections;

public enum ConnectionKind
{
    Inbox,
    SftpFeed,
    S3Feed,
    Weather,
    Outbox,
    SftpDelivery,
    S3Delivery,
    Email,
    Webhook,
}

/// <summary>A way by which a portfolio's data comes in by itself, which is a feed, or by which its results go out.</summary>
public sealed class Connection : TenantOwned
{
    public const int LongestName = 100;

    public required Guid PortfolioId { get; init; }

    public required ConnectionKind Kind { get; init; }

    [MaxLength(LongestName)]
    public required string Name { get; set; }

    /// <summary>Whether it is the inbox or the outbox that every portfolio has.</summary>
    public bool IsBuiltIn { get; init; }

    /// <summary>Its <see cref="ConnectionSettings"/>.</summary>
    public required byte[] Settings { get; set; }

    public bool IsPaused { get; set; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>When its latest run began.</summary>
    public DateTime? LastRunAt { get; set; }

    /// <summary>When somebody last asked for a run.</summary>
    public DateTime? AskedAt { get; set; }

    /// <summary>If set, it runs then, whatever its schedule: after a fault, or to go on with what it had to leave.</summary>
    public DateTime? ResumeAt { get; set; }

    /// <summary>How many of its latest runs have failed in a row.</summary>
    public int Failures { get; set; }

    /// <summary>Why the latest has, if it has.</summary>
    public string? Error { get; set; }

    /// <summary>Of a weather feed, its <see cref="OpenMeteo.WeatherProgress"/>.</summary>
    public byte[]? Progress { get; set; }

    public Stamp Stamp => Stamp.Of(new { Name, Settings });

    /// <summary>Folders lie on the portal's disk, so the portal sees to them. All else is a worker's job.</summary>
    public bool IsFolder => Kind is ConnectionKind.Inbox or ConnectionKind.Outbox;

    public static Connection[] BuiltInFor(Guid portfolioId, DateTime now) =>
        [
            .. new[] { ConnectionKind.Inbox, ConnectionKind.Outbox }.Select(kind => new Connection
            {
                PortfolioId = portfolioId,
                Kind = kind,
                Name = $"{kind}",
                IsBuiltIn = true,
                Settings = new ConnectionSettings().CheckedFor(kind).Save(),
                CreatedAt = now,
            }),
        ];

    public ConnectionSettings ReadSettings() => ConnectionSettings.Load(Settings);

    /// <summary>Whether a time of its schedule has come since its latest run.</summary>
    public bool IsOnScheduleAt(DateTime now, DateTimeZone zone) =>
        ReadSettings().Schedule is { } schedule && (LastRunAt is not { } last || LocalTimes.Next(schedule, last, zone) <= now);

    internal IncomingUpload Incoming(string fileName) => new(PortfolioId, fileName, Name, JobKind.Import) { ConnectionId = Id };
}

public static class ConnectionKinds
{
    public static bool IsFeed(this ConnectionKind kind) => kind < ConnectionKind.Outbox;

    public static bool HasSecret(this ConnectionKind kind) =>
        kind is not (ConnectionKind.Inbox or ConnectionKind.Outbox or ConnectionKind.Weather or ConnectionKind.Email);

    public static string InWords(this ConnectionKind kind) =>
        kind switch
        {
            ConnectionKind.Inbox => "Files from an inbox folder",
            ConnectionKind.SftpFeed => "Files from SFTP",
            ConnectionKind.S3Feed => "Files from S3",
            ConnectionKind.Weather => "Weather from Open-Meteo",
            ConnectionKind.Outbox => "Delivery to an outbox folder",
            ConnectionKind.SftpDelivery => "Delivery to SFTP",
            ConnectionKind.S3Delivery => "Delivery to S3",
            ConnectionKind.Email => "Delivery by e-mail",
            _ => "Delivery to a webhook",
        };
}
