using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Uploads;

/// <summary>What a user does with an upload before it is imported: look at it, correct how it is read, and confirm or discard it.</summary>
public sealed class UploadReview(Database database, JobSignal signal, AuditTrail audit, TimeProvider clock)
{
    public async Task<(UploadView View, PreviewReport? PreviewReport)> GetAsync(
        Caller caller,
        Guid id,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return (await db.ViewAsync(id, cancellation), await db.ReportAsync(id, cancellation));
    }

    /// <summary>Reads the file again, for a new preview.</summary>
    public async Task<Stamp> CorrectAsync(
        Caller caller,
        Guid id,
        UploadKind kind,
        ReadingOptions options,
        CancellationToken cancellation,
        Stamp? seen = null,
        string? rival = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        UploadView view = Changeable(await db.ViewAsync(id, cancellation));
        RequireSeen(view.Upload, seen);
        await db.RequireReadableAsync(view.Upload, kind, options, cancellation);
        (view.Upload.Kind, view.Upload.Rival) = (kind, Upload.RivalNamed(rival) ?? view.Upload.Rival);
        view.Upload.IsKindOpen = false;
        view.Upload.SetOptions(options.Checked());
        await using var transaction = await db.LockTenantAsync(cancellation);
        await db.Jobs.Where(job => job.SubjectId == id && job.Kind == JobKind.Preview).ExecuteDeleteAsync(cancellation);
        db.Jobs.Add(view.Upload.Start(JobKind.Preview, 0, clock.GetUtcNow().UtcDateTime));
        await db.SaveOnceAsync(signal);
        await transaction.CommitAsync(CancellationToken.None);
        signal.Raise();
        return view.Upload.Stamp;
    }

    /// <summary>Imports the file as it was previewed, and remembers the corrections for the next file of its layout.</summary>
    public async Task ConfirmAsync(Caller caller, Guid id, CancellationToken cancellation, Stamp? seen = null)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        UploadView view = await db.ViewAsync(id, cancellation);
        Upload upload = view.State is UploadState.Ready or UploadState.Undone
            ? view.Upload
            : throw new InputException(
                $"{view.Upload.FileName} is not waiting to be imported. Reload the page to see where it stands."
            );
        RequireSeen(upload, seen);

        // For readings, the import itself finds out whether it would replace any.
        if (
            view.State == UploadState.Undone
            && upload.Kind != UploadKind.Readings
            && (await db.UploadsOfAsync(upload.PortfolioId, upload.Kind, cancellation)).Any(other =>
                !other.CanChange && other.Job.Stage > view.Job.Stage
            )
        )
        {
            throw new InputException(
                $"{upload.FileName} would now revise files that were imported after it. Read it again, and check its preview first."
            );
        }

        await RequireNotCorrectedAsync(db, upload, cancellation);
        await db.RememberAsync(upload, cancellation);
        int stage = await db.NextStageAsync(upload.PortfolioId, cancellation);
        Upload[] takingAnswers = await db.TakingAnswersOfAsync(upload, cancellation);
        foreach (Upload next in takingAnswers.Append(upload).OrderBy(each => each.CreatedAt))
        {
            db.Jobs.Add(next.Start(JobKind.Import, stage++, clock.GetUtcNow().UtcDateTime));
        }

        await db.SaveOnceAsync(signal);
    }

    /// <summary>Deletes a file that is not in the portfolio's data. Runs on a version that had it keep their readings.</summary>
    public async Task DiscardAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        UploadView view = Changeable(await db.ViewAsync(id, cancellation));
        if (view is { State: UploadState.Failed, Job.Kind: JobKind.Import })
        {
            await db.ForgetAsync(view.Upload, clock.GetUtcNow().UtcDateTime, cancellation);
        }

        Upload upload = db.Uploads.Remove(view.Upload).Entity;
        audit.Record(db, caller.Name, AuditTopic.Deletions, $"Deleted the file {upload.FileName}.", upload.PortfolioId);
        IQueryable<Job> jobs = db.Jobs.Where(job => job.SubjectId == id);
        IQueryable<Guid> failed = jobs.Where(job => job.State != JobState.Succeeded).Select(job => job.Id);
        await db
            .Segments.Where(segment => segment.PortfolioId == upload.PortfolioId && failed.Contains(segment.JobId!.Value))
            .ExecuteDeleteAsync(cancellation);
        await db
            .RosterEntries.Where(entry => entry.PortfolioId == upload.PortfolioId && failed.Contains(entry.JobId))
            .ExecuteDeleteAsync(cancellation);
        await jobs.ExecuteDeleteAsync(cancellation);
        await db.DeleteFileAsync(id, cancellation);
        await db.SaveOnceAsync(signal);
        await transaction.CommitAsync(CancellationToken.None);
    }

    // A feed's later file of the same name is its correction, however long the first has waited for an answer.
    private static async Task RequireNotCorrectedAsync(PlatformDb db, Upload upload, CancellationToken cancellation)
    {
        IQueryable<Upload> later = db.Uploads.Where(other =>
            other.ConnectionId == upload.ConnectionId && other.FileName == upload.FileName && other.CreatedAt > upload.CreatedAt
        );
        if (
            upload.ConnectionId is not null
            && (await db.Views(later).ToListAsync(cancellation)).Exists(view => !view.CanChange)
            && (await db.ReportAsync(upload.Id, cancellation))?.Effect is not { Revised: 0 }
        )
        {
            throw new InputException(
                $"A later {upload.FileName} has been imported, and this one would undo its corrections. Delete this file, or undo the later one first."
            );
        }
    }

    private static void RequireSeen(Upload upload, Stamp? seen) =>
        upload.Stamp.MustBe(seen, $"had {upload.FileName} read again, perhaps in another way, so check its new preview");

    private static UploadView Changeable(UploadView view) =>
        view.CanChange ? view : throw new InputException($"{view.Upload.FileName} has been imported. Undo that first.");
}
