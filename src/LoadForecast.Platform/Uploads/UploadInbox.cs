using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Uploads;

public sealed record UploadView(Upload Upload, Job Job);

public sealed class UploadInbox(Database database, JobSignal signal, IOptions<UploadSettings> settings, TimeProvider clock)
{
    /// <summary>Stores the file and queues its import. Returns the job's id.</summary>
    public async Task<Guid> ReceiveAsync(
        Caller caller,
        Guid portfolioId,
        UploadKind kind,
        string fileName,
        Stream content,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        var id = Guid.CreateVersion7();
        string name = InputException.Printable(fileName[..Math.Min(fileName.Length, Upload.LongestName)]);
        try
        {
            long bytes = await StoreAsync(db, id, name, content, cancellation);
            DateTime now = clock.GetUtcNow().UtcDateTime;

            // A portfolio's imports form one chain, so that revisions apply in the order they were sent.
            int stage = await db.Jobs.CountAsync(job => job.ChainId == portfolioId, cancellation);
            var job = new Job
            {
                Kind = JobKind.Import,
                SubjectId = id,
                ChainId = portfolioId,
                Stage = stage,
                CreatedAt = now,
            };
            db.AddRange(
                new Upload
                {
                    Id = id,
                    PortfolioId = portfolioId,
                    Kind = kind,
                    FileName = name,
                    Bytes = bytes,
                    CreatedBy = caller.Name,
                    CreatedAt = now,
                },
                job
            );
            await db.SaveChangesAsync(CancellationToken.None);
            signal.Raise();
            return job.Id;
        }
        catch
        {
            await db.DeleteFileAsync(id, CancellationToken.None);
            throw;
        }
    }

    /// <summary>The portfolio's uploads, newest first.</summary>
    public async Task<IReadOnlyList<UploadView>> ListAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await (
            from upload in db.Uploads
            where upload.PortfolioId == portfolioId
            join job in db.Jobs on upload.Id equals job.SubjectId
            orderby job.Stage descending
            select new UploadView(upload, job)
        ).ToListAsync(cancellation);
    }

    // A transaction per chunk: one for the whole file would hold SQLite's only write lock for as long as the upload takes.
    private async Task<long> StoreAsync(PlatformDb db, Guid id, string name, Stream content, CancellationToken cancellation)
    {
        var buffer = new byte[FileChunk.Size];
        long bytes = 0;
        for (
            int position = 0, read;
            (read = await content.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation)) > 0;
            position++
        )
        {
            bytes += read;
            if (bytes > (long)settings.Value.MaxMegabytes << 20)
            {
                throw new InputException(
                    $"{name} is larger than {settings.Value.MaxMegabytes:N0} MB. Compress it with gzip, or split it."
                );
            }

            db.FileChunks.Add(
                new FileChunk
                {
                    FileId = id,
                    Position = position,
                    Data = buffer[..read],
                }
            );
            await db.SaveChangesAsync(cancellation);
            db.ChangeTracker.Clear();
        }

        return bytes;
    }
}
