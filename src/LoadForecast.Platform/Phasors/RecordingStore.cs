using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Phasors;

public sealed class RecordingStore(
    Database database,
    JobSignal signal,
    AuditTrail audit,
    IOptions<UploadSettings> uploads,
    TimeProvider clock
)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Stores the file and queues the search for its events. Returns the recording's id.</summary>
    public async Task<Guid> ReceiveAsync(
        Caller caller,
        string fileName,
        Stream content,
        SearchSettings settings,
        CancellationToken cancellation,
        bool isSynthetic = false
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        settings = settings.Checked();
        var recording = new Recording
        {
            FileName = IncomingFiles.NameOf(fileName),
            IsSynthetic = isSynthetic,
            CreatedBy = caller.Name,
            CreatedAt = Now,
        };
        try
        {
            await db.StoreAsync(recording.Id, recording.FileName, content, uploads.Value, cancellation);
            db.AddRange(recording, Search(recording, settings));
            audit.Record(db, caller.Name, AuditTopic.Uploads, $"Uploaded the recording {recording.FileName}.");
            await db.SaveChangesAsync(CancellationToken.None);
        }
        catch
        {
            await db.DeleteFileAsync(recording.Id, CancellationToken.None);
            throw;
        }

        signal.Raise();
        return recording.Id;
    }

    /// <summary>Newest first.</summary>
    public async Task<Paged<RecordingView>> ListAsync(Caller caller, int page, int size, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        var paging = new Paging(await db.Recordings.CountAsync(cancellation), size, page);
        return new(await db.Views(db.Recordings).Skip(paging.Skipped).Take(size).ToListAsync(cancellation), paging);
    }

    /// <summary>Those whose search for events has not ended.</summary>
    public async Task<IReadOnlyList<RecordingView>> ListOpenAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        IQueryable<Guid> searched = db.Jobs.Open().Select(job => job.SubjectId);
        return await db.Views(db.Recordings.Where(recording => searched.Contains(recording.Id))).ToListAsync(cancellation);
    }

    /// <summary>The report is null until the job has succeeded.</summary>
    public async Task<(RecordingView View, RecordingReport? Report)> GetAsync(
        Caller caller,
        Guid id,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        RecordingView view = await db.Views(db.Recordings.Where(recording => recording.Id == id))
            .SingleOrDefaultAsync(cancellation)
            ?? throw new NotFoundException("recording");
        return (view, view.Job.State == JobState.Succeeded ? await db.ReportOfAsync(id, cancellation) : null);
    }

    /// <summary>For those who cannot do without the report.</summary>
    public async Task<(Recording Recording, RecordingReport Report)> SearchedAsync(
        Caller caller,
        Guid id,
        CancellationToken cancellation
    )
    {
        (RecordingView view, RecordingReport? report) = await GetAsync(caller, id, cancellation);
        return (
            view.Recording,
            report ?? throw new InputException(view.Job.Error ?? "The search for events is under way. Wait until it has ended.")
        );
    }

    /// <summary>Null if there is no such channel, as when someone has just asked for another search.</summary>
    public async Task<ChannelTrace?> TraceAsync(Caller caller, Guid id, int channel, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return channel >= 0 && await db.BlockOfAsync(id, channel, cancellation) is { } data ? ChannelTrace.Load(data) : null;
    }

    public async Task<Download> EventsFileAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        (Recording recording, RecordingReport report) = await SearchedAsync(caller, id, cancellation);
        return recording.EventsFile(report);
    }

    public async Task<Download> OriginalAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return Download.OfStored(database, caller.TenantToRead(), id, (await db.GetAsync<Recording>(id, cancellation)).FileName);
    }

    /// <summary>Replaces the earlier search, whether or not that has ended.</summary>
    public async Task<Stamp> SearchAgainAsync(
        Caller caller,
        Guid id,
        SearchSettings settings,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        settings = settings.Checked();
        await db.RequireStorageAsync(cancellation);
        await using var transaction = await db.LockTenantAsync(cancellation);
        Recording recording = await ClearAsync(db, id, cancellation);
        string channels = recording.ChannelPattern is { } pattern
            ? $"the channels {InputException.Quote(pattern)}"
            : "all channels";
        string window = recording.Window is { } length ? $"a window of {length}" : "an automatic window";
        recording.Stamp.MustBe(seen, $"searched it with {channels} and {window}");
        db.Add(Search(recording, settings));
        await db.CommitAsync(signal, cancellation);
        return recording.Stamp;
    }

    public async Task DeleteAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Recording recording = await ClearAsync(db, id, cancellation);
        await db.DeleteFileAsync(id, cancellation);
        db.Remove(recording);
        audit.Record(db, caller.Name, AuditTopic.Deletions, $"Deleted the recording {recording.FileName}.");
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }

    // The job goes first. Without its row it cannot write, so the recording and its blocks are seen as they will stay.
    private static async Task<Recording> ClearAsync(PlatformDb db, Guid id, CancellationToken cancellation)
    {
        await db.Jobs.Where(job => job.SubjectId == id && job.Kind == JobKind.FindGridEvents).ExecuteDeleteAsync(cancellation);
        await db.RecordingBlocks.Where(block => block.RecordingId == id).ExecuteDeleteAsync(cancellation);
        return await db.GetAsync<Recording>(id, cancellation);
    }

    private Job Search(Recording recording, SearchSettings settings)
    {
        recording.ChannelPattern = settings.Channels;
        recording.Window = settings.Window;
        recording.Events = null;
        return new Job
        {
            Kind = JobKind.FindGridEvents,
            SubjectId = recording.Id,
            ChainId = recording.Id,
            Stage = 0,
            CreatedAt = Now,
        };
    }
}
