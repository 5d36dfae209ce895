using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Uploads;

public sealed class UploadInbox(
    Database database,
    JobSignal signal,
    AuditTrail audit,
    IOptions<UploadSettings> settings,
    TimeProvider clock
)
{
    /// <summary>Stores the file and queues its import, with no confirmation. Returns the job's id.</summary>
    public async Task<Guid> ReceiveAsync(
        Caller caller,
        Guid portfolioId,
        UploadKind kind,
        string fileName,
        Stream content,
        CancellationToken cancellation,
        ReadingOptions? options = null,
        string? rival = null
    ) =>
        (
            await TakeAsync(
                caller,
                new IncomingUpload(portfolioId, fileName, caller.Name, JobKind.Import)
                {
                    Kind = kind,
                    Options = options,
                    Rival = Upload.RivalNamed(rival),
                },
                content,
                cancellation
            )
        ).JobId;

    /// <summary>Stores the file and queues a preview, which finds out what it holds unless a layout says. Returns the upload's id.</summary>
    public async Task<Guid> PreviewAsync(
        Caller caller,
        Guid portfolioId,
        string fileName,
        Stream content,
        CancellationToken cancellation,
        SavedLayout? layout = null
    ) =>
        (
            await TakeAsync(
                caller,
                new IncomingUpload(portfolioId, fileName, caller.Name, JobKind.Preview)
                {
                    Kind = layout?.Kind,
                    Options = layout?.Read().Options,
                },
                content,
                cancellation
            )
        ).Id;

    /// <summary>The portfolio's uploads, newest first.</summary>
    public async Task<IReadOnlyList<UploadView>> ListAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.Views(db.Uploads.Where(upload => upload.PortfolioId == portfolioId)).ToListAsync(cancellation);
    }

    /// <summary>Null if it turns out not to be wanted.</summary>
    internal async Task<Upload?> TakeAsync(PlatformDb db, IncomingUpload sent, Stream content, CancellationToken cancellation)
    {
        Guid id = Ids.New();
        string name = IncomingFiles.NameOf(sent.FileName);
        bool isKept = false;
        try
        {
            var upload = new Upload
            {
                Id = id,
                PortfolioId = sent.PortfolioId,
                Kind = sent.Kind ?? default,
                IsKindOpen = sent.Kind is null,
                Rival = sent.Rival,
                FileName = name,
                Bytes = await db.StoreAsync(id, name, content, settings.Value, cancellation),
                ConnectionId = sent.ConnectionId,
                CreatedBy = sent.Sender,
                CreatedAt = clock.GetUtcNow().UtcDateTime,
            };
            if (sent.Options is { } options)
            {
                upload.SetOptions(options);
            }

            // Files that arrive at once must each get a stage of their own, or two workers would import them side by side.
            await using var transaction = await db.LockTenantAsync(cancellation);
            bool isWanted = sent.IsWantedAsync is null || await sent.IsWantedAsync(upload);
            if (isWanted)
            {
                string step = sent.ConnectionId is null ? $"Uploaded {name}." : $"Collected {name} through {sent.Sender}.";
                audit.Record(
                    db,
                    sent.ConnectionId is null ? sent.Sender : AuditEntry.Automatic,
                    AuditTopic.Uploads,
                    step,
                    sent.PortfolioId
                );
                db.AddRange(
                    upload,
                    upload.Start(sent.Job, await db.NextStageAsync(sent.PortfolioId, cancellation), upload.CreatedAt)
                );
            }

            await db.CommitAsync(signal, CancellationToken.None);
            isKept = isWanted;
            return isKept ? upload : null;
        }
        finally
        {
            await (isKept ? Task.CompletedTask : db.DeleteFileAsync(id, CancellationToken.None));
        }
    }

    private async Task<Upload> TakeAsync(Caller caller, IncomingUpload sent, Stream content, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.GetAsync<Portfolio>(sent.PortfolioId, cancellation);
        return (await TakeAsync(db, sent, content, cancellation))!;
    }
}
