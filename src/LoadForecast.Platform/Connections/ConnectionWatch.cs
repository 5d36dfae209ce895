using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Connections;

/// <summary>Keeps each connection's alerts true: raised while their cause lasts, and resolved once it is gone.</summary>
public sealed class ConnectionWatch(Database database, Alerts alerts, JobSignal signal, TimeProvider clock)
{
    // One fault of a network is no news.
    private const int FailuresToTell = 3;

    private static readonly TimeSpan LongestWaitForWorker = TimeSpan.FromMinutes(2);

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public async Task RunAsync(CancellationToken cancellation)
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        List<Connection> watched = await all.OfActiveTenants<Connection>()
            .AsNoTracking()
            .Where(each =>
                each.Kind != ConnectionKind.Outbox
                || each.Failures > 0
                || all.Alerts.Any(alert => alert.ConnectionId == each.Id && alert.ResolvedAt == null)
            )
            .ToListAsync(cancellation);
        await watched.EachAsync(connection => WatchAsync(connection, cancellation), cancellation);
    }

    private async Task WatchAsync(Connection connection, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(connection.TenantId);
        Dictionary<AlertKind, string?> found = connection.Kind.IsFeed()
            ? new()
            {
                [AlertKind.UnclearFile] = await UnclearAsync(db, connection, cancellation),
                [AlertKind.FailedFeed] =
                    connection is { IsPaused: false, Failures: >= FailuresToTell } || IsStuck(connection)
                        ? $"{connection.Name} has failed. {connection.Error}"
                        : null,
                [AlertKind.LateFile] = connection.IsPaused ? null : await LateFiles.FindAsync(db, connection, Now, cancellation),
            }
            : new()
            {
                [AlertKind.FailedDelivery] = connection.IsPaused ? null : await UndeliveredAsync(db, connection, cancellation),
            };
        Dictionary<AlertKind, string> open = await db.OpenAlerts(connection)
            .ToDictionaryAsync(alert => alert.Kind, alert => alert.Message, cancellation);
        if (found.All(each => each.Value == open.GetValueOrDefault(each.Key)))
        {
            return;
        }

        await using var transaction = await db.LockTenantAsync(cancellation);
        if (await db.Connections.AnyAsync(each => each.Id == connection.Id, cancellation))
        {
            foreach ((AlertKind kind, string? message) in found)
            {
                await (
                    message is null ? alerts.ResolveAsync(db, connection, kind) : alerts.RaiseAsync(db, connection, kind, message)
                );
            }

            await db.CommitAsync(signal, cancellation);
        }
    }

    // Its next try is far off, because the fault will not pass by itself.
    private bool IsStuck(Connection connection) =>
        connection is { IsPaused: false, Failures: > 0 } && connection.ResumeAt > Now.AddMinutes(10);

    private async Task<string?> UnclearAsync(PlatformDb db, Connection feed, CancellationToken cancellation)
    {
        IQueryable<Upload> outside = db
            .Uploads.AsNoTracking()
            .Where(upload =>
                upload.ConnectionId == feed.Id
                && db.Jobs.Any(job => job.Id == upload.JobId && (job.Kind == JobKind.Preview || job.State == JobState.Failed))
            );
        List<UploadView> waiting = await db.Views(outside).ToListAsync(cancellation);
        foreach (UploadView refused in waiting.Where(view => view.Job.Kind == JobKind.Import))
        {
            await PreviewAsync(db, refused.Upload.Id, cancellation);
        }

        return waiting is [.., var oldest]
            ? $"{oldest.Upload.FileName}{(waiting.Count > 1 ? $" and {Wording.Count(waiting.Count - 1, "later file")} were" : " was")} collected by {feed.Name}, but not imported. "
                + "Open it on the Data tab to see why, and answer its question or delete it. Other files are imported as they come."
            : null;
    }

    // A refused import says only why. A preview also asks the question, and takes the answer.
    private async Task PreviewAsync(PlatformDb db, Guid uploadId, CancellationToken cancellation)
    {
        if (await db.PreviewJobAsync(uploadId, cancellation) is not null)
        {
            return;
        }

        await using var transaction = await db.LockTenantAsync(cancellation);
        if (
            await db.PreviewJobAsync(uploadId, cancellation) is null
            && await db.Uploads.SingleOrDefaultAsync(each => each.Id == uploadId, cancellation) is { } upload
        )
        {
            db.Jobs.Add(upload.Start(JobKind.Preview, 0, Now));
            await db.CommitAsync(signal, cancellation);
        }
    }

    private async Task<string?> UndeliveredAsync(PlatformDb db, Connection connection, CancellationToken cancellation)
    {
        List<Delivery> failing = await db
            .Deliveries.AsNoTracking()
            .Where(each => each.ConnectionId == connection.Id && each.NextTryAt != null && each.Error != null)
            .OrderBy(each => each.Kind != DeliveryKind.Nomination)
            .ThenBy(each => each.CreatedAt)
            .Take(1)
            .ToListAsync(cancellation);
        DateTime overdue = Now - LongestWaitForWorker;
        return failing switch
        {
            [{ Kind: DeliveryKind.Nomination } or { Tries: >= FailuresToTell }] =>
                $"{connection.Name} could not deliver {failing[0].Title}, and goes on trying. {failing[0].Error}",
            [] when connection.Failures > 0 => $"{connection.Name} is not ready to deliver. {connection.Error}",
            _ when await db.Jobs.AnyAsync(
                    job => job.SubjectId == connection.Id && job.State == JobState.Queued && job.CreatedAt < overdue,
                    cancellation
                ) =>
                $"{connection.Name} cannot deliver, because no worker has taken its job. Tell whoever runs LoadForecast, and send the nomination from its page meanwhile.",
            _ => null,
        };
    }
}
