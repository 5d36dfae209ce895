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
    private static readonly TimeSpan SettingUp = TimeSpan.FromMinutes(10);

    // After a start, feeds get time to collect what came while the server was down.
    private readonly DateTime _caughtUpAt = clock.GetUtcNow().UtcDateTime.AddMinutes(3);

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public async Task RunAsync(CancellationToken cancellation)
    {
        await using PlatformDb all = database.OpenWithoutTenant();
        var connections = await all.OfActiveTenants<Connection>()
            .AsNoTracking()
            .Select(each => new
            {
                Connection = each,
                IsInUse = all.Uploads.Any(upload => upload.ConnectionId == each.Id)
                    || all.Alerts.Any(alert => alert.ConnectionId == each.Id && alert.ResolvedAt == null),
            })
            .ToListAsync(cancellation);

        // Most portfolios' folders have nothing to tell of, and cost no further query.
        await connections
            .Where(each =>
                each.IsInUse
                || each.Connection is { IsFolder: false } or { Failures: > 0 }
                || each.Connection.ReadSettings().ExpectedBy is not null
            )
            .EachAsync(each => WatchAsync(each.Connection, cancellation), cancellation);
    }

    private async Task WatchAsync(Connection connection, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(connection.TenantId);
        Dictionary<AlertKind, string> open = await db.OpenAlerts(connection)
            .ToDictionaryAsync(alert => alert.Kind, alert => alert.Message, cancellation);
        Dictionary<AlertKind, string?> found = connection.Kind.IsFeed()
            ? new()
            {
                [AlertKind.UnclearFile] = await UnclearAsync(db, connection, cancellation),
                [AlertKind.FailedFeed] = HasFailed(connection, open.ContainsKey(AlertKind.FailedFeed))
                    ? $"{connection.Name} has failed. {connection.Error}"
                    : null,
                [AlertKind.LateFile] = connection.IsPaused ? null : await LateFiles.FindAsync(db, connection, Now, cancellation),
            }
            : await OfReceiverAsync(db, connection, open.ContainsKey(AlertKind.FailedDelivery), cancellation);
        if (Now < _caughtUpAt && !open.ContainsKey(AlertKind.LateFile))
        {
            found.Remove(AlertKind.LateFile);
        }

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

    // If the next try is far off, the fault will not pass by itself. A new one, such as a host key to trust, is its maker's to see first.
    private bool HasFailed(Connection feed, bool isTold) =>
        feed is { IsPaused: false, Failures: > 0 }
        && (isTold || feed.Failures >= FailuresToTell || (feed.ResumeAt > Now + SettingUp && Now > feed.CreatedAt + SettingUp));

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

        if (waiting is not [.., var oldest])
        {
            return null;
        }

        string subject =
            waiting.Count > 1
                ? $"{oldest.Upload.FileName} and {Wording.Count(waiting.Count - 1, "later file")} were"
                : $"{oldest.Upload.FileName} was";
        return $"{subject} collected by {feed.Name}, but not imported. "
            + "Open it on the Data tab to see why, and answer its question or delete it. Other files are imported as they come.";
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

    // A nomination has an alert of its own, which an earlier one about the receiver must not hide.
    private async Task<Dictionary<AlertKind, string?>> OfReceiverAsync(
        PlatformDb db,
        Connection connection,
        bool isTold,
        CancellationToken cancellation
    )
    {
        List<Delivery> waiting = connection.IsPaused
            ? []
            : await db
                .Deliveries.AsNoTracking()
                .Where(each => each.ConnectionId == connection.Id && each.NextTryAt != null)
                .OrderBy(each => each.CreatedAt)
                .ToListAsync(cancellation);
        Delivery? nomination = waiting.FindLast(each => each.Kind == DeliveryKind.Nomination);
        List<Delivery> failing = waiting.FindAll(each => each.Error is not null);
        DateTime overdue = Now - LongestWaitForWorker;
        string? cause =
            nomination is null ? null
            : nomination.Error is { } error ? $"It goes on trying. {error}"
            : await db.Jobs.AnyAsync(
                job => job.SubjectId == connection.Id && job.State == JobState.Queued && job.CreatedAt < overdue,
                cancellation
            )
                ? "No worker has taken its job. Tell whoever runs LoadForecast, and send the file from the nomination's page meanwhile."
            : null;
        bool isAway = failing is []
            ? connection is { IsPaused: false, Failures: > 0 }
            : isTold || failing.Exists(each => each is { Kind: not DeliveryKind.Nomination, Tries: >= FailuresToTell });
        return new()
        {
            [AlertKind.LateNomination] = cause is null
                ? null
                : $"{connection.Name} has not delivered {nomination!.Title}. {cause}",
            [AlertKind.FailedDelivery] = isAway
                ? $"{connection.Name} cannot deliver. {failing.LastOrDefault()?.Error ?? connection.Error}"
                : null,
        };
    }
}
