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
                portfolioId,
                JobKind.Import,
                (kind, options, Upload.RivalNamed(rival)),
                fileName,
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
                portfolioId,
                JobKind.Preview,
                (layout?.Kind ?? default, layout?.Read().Options, null),
                fileName,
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

    private async Task<Upload> TakeAsync(
        Caller caller,
        Guid portfolioId,
        JobKind job,
        (UploadKind Kind, ReadingOptions? Options, string? Rival) said,
        string fileName,
        Stream content,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        Guid id = Ids.New();
        string name = IncomingFiles.NameOf(fileName);
        try
        {
            var upload = new Upload
            {
                Id = id,
                PortfolioId = portfolioId,
                Kind = said.Kind,
                Rival = said.Rival,
                FileName = name,
                Bytes = await db.StoreAsync(id, name, content, settings.Value, cancellation),
                CreatedBy = caller.Name,
                CreatedAt = clock.GetUtcNow().UtcDateTime,
            };
            if (said.Options is { } options)
            {
                upload.SetOptions(options);
            }

            // Files that arrive at once must each get a stage of their own, or two workers would import them side by side.
            await using var transaction = await db.LockTenantAsync(cancellation);
            audit.Record(db, caller.Name, AuditTopic.Uploads, $"Uploaded {name}.", portfolioId);
            db.AddRange(upload, upload.Start(job, await db.NextStageAsync(portfolioId, cancellation), upload.CreatedAt));
            await db.CommitAsync(signal, CancellationToken.None);
            return upload;
        }
        catch
        {
            await db.DeleteFileAsync(id, CancellationToken.None);
            throw;
        }
    }
}
