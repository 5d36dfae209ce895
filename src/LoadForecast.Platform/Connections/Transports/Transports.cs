using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Connections;

internal sealed record SourceFile(string Name, long Bytes, DateTime ModifiedAt)
{
    /// <summary>It changes when the file does.</summary>
    public string Mark => $"{Bytes} {ModifiedAt.Ticks}";
}

/// <summary>A folder that files are collected from.</summary>
internal interface IFileSource : IDisposable
{
    /// <summary>Its own plain files, without those of its subfolders.</summary>
    IAsyncEnumerable<SourceFile> ListAsync(CancellationToken cancellation);

    Task<Stream> OpenAsync(SourceFile file, CancellationToken cancellation);

    /// <summary>False if it cannot tell.</summary>
    bool IsBeingWritten(SourceFile file) => false;
}

/// <summary>Where deliveries go. Each call ends within the operator's limits.</summary>
internal interface IReceiver : IDisposable
{
    /// <summary>Written and removed again, to find out whether a folder takes files.</summary>
    const string ProbeName = ".loadforecast-test.tmp";

    /// <summary>The receiver gets all of it or nothing.</summary>
    Task SendAsync(Parcel parcel, CancellationToken cancellation);

    /// <summary>Fails as a delivery would, and troubles no person.</summary>
    Task CheckAsync(CancellationToken cancellation);

    /// <summary>A check that a person has asked for.</summary>
    Task TestAsync(CancellationToken cancellation) => CheckAsync(cancellation);
}

/// <summary>Gives each kind of connection its way to the other side. Only here are secrets decrypted for use.</summary>
public sealed class Transports(
    AddressGuard guard,
    Mailer mailer,
    SecretKey key,
    IOptions<ConnectionLimits> limits,
    TimeProvider clock
)
{
    internal async Task<IFileSource> SourceAsync(PlatformDb db, Connection feed, CancellationToken cancellation) =>
        (IFileSource)await ReceiverAsync(db, feed, cancellation);

    internal async Task<IReceiver> ReceiverAsync(PlatformDb db, Connection connection, CancellationToken cancellation)
    {
        ConnectionSettings settings = connection.ReadSettings();
        return connection.Kind switch
        {
            ConnectionKind.Inbox or ConnectionKind.Outbox => new LocalFolder(limits.Value, connection),
            ConnectionKind.SftpFeed or ConnectionKind.SftpDelivery => new SftpFolder(
                settings,
                await CredentialsAsync(db, connection, cancellation),
                guard,
                limits.Value
            ),
            ConnectionKind.S3Feed or ConnectionKind.S3Delivery => new S3Folder(
                settings,
                await CredentialsAsync(db, connection, cancellation),
                guard,
                limits.Value
            ),
            ConnectionKind.Email => new MailReceiver(settings.Address!, mailer, limits.Value),
            _ => new WebhookReceiver(settings, await CredentialsAsync(db, connection, cancellation), guard, limits.Value, clock),
        };
    }

    private async Task<Credentials> CredentialsAsync(PlatformDb db, Connection connection, CancellationToken cancellation) =>
        await db.ConnectionSecrets.AsNoTracking().SingleOrDefaultAsync(each => each.ConnectionId == connection.Id, cancellation)
            is not { } stored
            ? throw new ConnectionException(
                "Its secret went with the installation's lost key. Edit the connection, and give the secret again.",
                isLasting: true
            )
            : stored.Open(key)
                ?? throw new ConnectionException(
                    "A worker has another secret key than the portal. Ask whoever runs LoadForecast to give all of them the same Site:SecretKey."
                );
}
