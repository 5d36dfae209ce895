using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Erasures;

/// <summary>Replaces each upload that holds an erased meter by what it says of the others. A file is a transaction, and a second go changes nothing.</summary>
internal sealed class FileClearingJob(Database database, TimeProvider clock)
{
    private const string Erased = "erased";

    public async Task<JobResult> RunAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        Erasure erasure = await db.GetAsync<Erasure>(run.Job.SubjectId, run.Cancellation);
        List<Upload> earlier = await db
            .Uploads.AsNoTracking()
            .Where(upload => upload.PortfolioId == erasure.PortfolioId && upload.CreatedAt <= erasure.At)
            .ToListAsync(run.Cancellation);
        foreach ((int index, Upload upload) in earlier.Index())
        {
            if (await RestOfAsync(db, upload, erasure, run) is { } rest)
            {
                await ReplaceAsync(upload.Id, rest, erasure.MeterId, run);
            }

            await run.AdvanceAsync((index + 1.0) / earlier.Count);
        }

        return async results =>
        {
            Erasure stored = await results.GetAsync<Erasure>(erasure.Id, CancellationToken.None);
            stored.FilesClearedAt = clock.GetUtcNow().UtcDateTime;
        };
    }

    // Null if the meter is not in it.
    private static async Task<RemainingContent?> RestOfAsync(PlatformDb db, Upload upload, Erasure erasure, JobRun run)
    {
        if (await db.RemainderOfAsync(upload, run.Cancellation) is { } remainder)
        {
            return remainder.Has(erasure.MeterId) ? remainder.Without(erasure.MeterId) : null;
        }

        // Weather, holidays and prices name no meters, but a meter file may have been sent as one of them by mistake.
        // An external forecast may name meters. Only its total is stored, so its file goes whole.
        bool isOfMeters = upload.Kind is UploadKind.Readings or UploadKind.Attributes;
        if (!isOfMeters && upload is { Outcome: not null, Kind: not UploadKind.ExternalForecast })
        {
            return null;
        }

        await using StoredFileStream file = await StoredFileStream.OpenAsync(db, upload.Id, run.Cancellation);
        ReadingOptions given = upload.ReadOptions() ?? new ReadingOptions();
        ReadingOptions options = given with
        {
            TimeZone = given.TimeZone ?? (await db.ZoneAsync(upload.PortfolioId, run.Cancellation)).Id,
        };
        TimeGrid? grid = await GridMetByAsync(db, upload, run.Cancellation);
        return await run.ComputeAsync(work =>
        {
            var unwatched = new Work(Cancellation: work.Cancellation);
            RemainingContent all = isOfMeters
                ? Read(file, upload, new FileReport(upload.FileName, options), grid, unwatched)
                : RemainingContent.Nothing;
            return
                all.Has(erasure.MeterId)
                || erasure.UploadIds.Contains(upload.Id)
                || TextSearch.MayHold(file, new FileReport(upload.FileName, options), erasure.MeterId, unwatched)
                ? all.Without(erasure.MeterId)
                : null;
        });
    }

    // The portfolio's intervals settle those that a file leaves open, so it is read with those that its import met.
    private static async Task<TimeGrid?> GridMetByAsync(PlatformDb db, Upload upload, CancellationToken cancellation)
    {
        IQueryable<DataVersion> versions = db.DataVersions.Where(version => version.PortfolioId == upload.PortfolioId);
        int own = await versions
            .Where(version => version.UploadId == upload.Id)
            .MaxAsync(version => (int?)version.Number, cancellation)
            ?? int.MaxValue;
        return (
            await versions
                .Where(version => version.Number < own)
                .OrderByDescending(version => version.Number)
                .FirstOrDefaultAsync(cancellation)
        )?.Grid;
    }

    private static RemainingContent Read(Stream file, Upload upload, FileReport report, TimeGrid? grid, Work work)
    {
        try
        {
            if (upload.Kind == UploadKind.Attributes)
            {
                return RemainingContent.Nothing with { Attributes = AttributeFile.Read(file, report) };
            }

            var files = new MeterFiles(
                upload.IntervalMinutes is { } minutes && minutes != grid?.Minutes ? new TimeGrid(minutes) : grid,
                upload.HasRegisterReads
            );
            files.Add(file, report, work);
            return RemainingContent.Nothing with { Meters = files.Meters() };
        }
        catch (InputException)
        {
            // It cannot be imported either, and there is no telling which of its values are whose.
            return RemainingContent.Nothing;
        }
    }

    private async Task ReplaceAsync(Guid uploadId, RemainingContent rest, string meterId, JobRun run)
    {
        byte[] content = rest.Save();
        await using PlatformDb db = database.Open(run.Job.TenantId);
        await using var transaction = await db.LockTenantAsync(run.Cancellation);

        // A superseded attempt could put back a meter that has been erased since.
        if (
            !await db.Jobs.AnyAsync(
                job => job.Id == run.Job.Id && job.Attempt == run.Job.Attempt && job.State == JobState.Running,
                run.Cancellation
            ) || await db.Uploads.SingleOrDefaultAsync(each => each.Id == uploadId, run.Cancellation) is not { } upload
        )
        {
            return;
        }

        await db.DeleteFileAsync(uploadId, run.Cancellation);
        await db.UploadPreviews.Where(preview => preview.UploadId == uploadId).ExecuteDeleteAsync(run.Cancellation);
        db.AddFile(content, uploadId);
        upload.RewrittenAt = clock.GetUtcNow().UtcDateTime;
        upload.SetOptions(new ReadingOptions());

        // Warnings and faults quote the file, and a site's file is often named after its meter.
        string gone =
            rest.Meters is [] && rest.Attributes.Count == 0
                ? "A meter was erased from this file, and nothing that can be read is left. If it had other meters, send it again without that one."
                : "A meter was erased from this file.";
        upload.Warning = null;
        upload.Problem = upload.Problem is null ? null : gone;
        await db
            .Jobs.Where(job => job.SubjectId == uploadId && job.Error != null)
            .ExecuteUpdateAsync(set => set.SetProperty(job => job.Error, gone), run.Cancellation);
        string name = Regex.Replace(upload.FileName, $@"(?<![\p{{L}}\d]){Regex.Escape(meterId)}(?![\p{{L}}\d])", Erased);
        db.Entry(upload).Property(each => each.FileName).CurrentValue = name[..Math.Min(name.Length, Upload.LongestName)];
        await db.SaveChangesAsync(run.Cancellation);
        await transaction.CommitAsync(run.Cancellation);
    }
}
