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
        ReadingOptions? options = null
    ) => (await TakeAsync(caller, portfolioId, kind, fileName, content, options, cancellation)).JobId;

    /// <summary>Stores the file and queues a preview, which also finds out what it holds. Returns the upload's id.</summary>
    public async Task<Guid> PreviewAsync(
        Caller caller,
        Guid portfolioId,
        string fileName,
        Stream content,
        CancellationToken cancellation
    ) => (await TakeAsync(caller, portfolioId, importAs: null, fileName, content, options: null, cancellation)).Id;

    /// <summary>The portfolio's uploads, newest first.</summary>
    public async Task<IReadOnlyList<UploadView>> ListAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db.Views(db.Uploads.Where(upload => upload.PortfolioId == portfolioId)).ToListAsync(cancellation);
    }

    private async Task<Upload> TakeAsync(
        Caller caller,
        Guid portfolioId,
        UploadKind? importAs,
        string fileName,
        Stream content,
        ReadingOptions? options,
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
                Kind = importAs ?? default,
                FileName = name,
                Bytes = await db.StoreAsync(id, name, content, settings.Value, cancellation),
                CreatedBy = caller.Name,
                CreatedAt = clock.GetUtcNow().UtcDateTime,
            };
            if (options is not null)
            {
                upload.SetOptions(options);
            }

            // Files that arrive at once must each get a stage of their own, or two workers would import them side by side.
            await using var transaction = await db.LockTenantAsync(cancellation);
            audit.Record(db, caller.Name, AuditTopic.Uploads, $"Uploaded {name}.", portfolioId);
            db.AddRange(
                upload,
                upload.Start(
                    importAs is null ? JobKind.Preview : JobKind.Import,
                    await db.NextStageAsync(portfolioId, cancellation),
                    upload.CreatedAt
                )
            );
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
