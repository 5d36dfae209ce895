using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Uploads;

/// <summary>Keeps the answers that were confirmed for a file, for as long as that file stands.</summary>
internal static class RememberedAnswers
{
    public static async Task RememberAsync(this PlatformDb db, Upload upload, CancellationToken cancellation)
    {
        if ((await db.ReportAsync(upload.Id, cancellation))?.Layout is not { } layout || upload.ReadOptions() is not { } options)
        {
            return;
        }

        RememberedMapping? mapping = await db.Mappings.SingleOrDefaultAsync(
            known => known.PortfolioId == upload.PortfolioId && known.Layout == layout,
            cancellation
        );
        if (mapping is not null || RememberedMapping.IsWorthIt(options))
        {
            mapping ??= db.Mappings.Add(new RememberedMapping { PortfolioId = upload.PortfolioId, Layout = layout }).Entity;
            mapping.Keep(upload);
        }
    }

    /// <summary>The collected files that wait with the same layout as an answered one. They are now to be read with its answers.</summary>
    public static async Task<Upload[]> TakingAnswersOfAsync(this PlatformDb db, Upload answered, CancellationToken cancellation)
    {
        if (
            answered is not { ConnectionId: not null, Layout: not null }
            || !RememberedMapping.IsWorthIt(answered.ReadOptions() ?? new())
        )
        {
            return [];
        }

        List<UploadView> alike = await db.Views(
                db.Uploads.Where(each =>
                    each.ConnectionId == answered.ConnectionId && each.Layout == answered.Layout && each.Problem != null
                )
            )
            .ToListAsync(cancellation);
        Upload[] unanswered =
        [
            .. alike.Select(view => view.Upload).Where(each => !RememberedMapping.IsWorthIt(each.ReadOptions() ?? new())),
        ];
        Array.ForEach(unanswered, each => each.Options = null);
        return unanswered;
    }

    /// <summary>Goes back to what was confirmed before an upload, and reads again the waiting files that took its answers.</summary>
    public static async Task ForgetAsync(this PlatformDb db, Upload upload, DateTime now, CancellationToken cancellation)
    {
        if (await db.PreviewJobAsync(upload.Id, cancellation) is null)
        {
            return;
        }

        string? layout = (await db.ReportAsync(upload.Id, cancellation))?.Layout;
        UploadView[] ofKind = await db.UploadsOfAsync(upload.PortfolioId, upload.Kind, cancellation);
        UploadView[] others = [.. ofKind.Where(view => view.Upload.Id != upload.Id)];
        List<RememberedMapping> mappings = await db
            .Mappings.Where(known => known.PortfolioId == upload.PortfolioId && (layout == null || known.Layout == layout))
            .ToListAsync(cancellation);
        foreach (RememberedMapping mapping in mappings.Where(mapping => mapping.IsFrom(upload)))
        {
            // Later files may only have inherited the answers, so they are no authority.
            Upload? earlier = await LastConfirmedAsync(
                db,
                others.Where(view => view.Upload.CreatedAt < upload.CreatedAt),
                mapping.Layout,
                cancellation
            );
            if (earlier is not null && mapping.IsFrom(earlier))
            {
                continue;
            }

            foreach (UploadView waiting in others.Where(view => view.State is UploadState.Ready or UploadState.Open))
            {
                if (
                    await db.ReportAsync(waiting.Upload.Id, cancellation) is { IsRemembered: true } read
                    && read.Layout == mapping.Layout
                )
                {
                    waiting.Upload.Options = null;
                    db.Jobs.Remove(waiting.Job);
                    db.Jobs.Add(waiting.Upload.Start(JobKind.Preview, 0, now));
                }
            }

            if (earlier is null)
            {
                db.Mappings.Remove(mapping);
            }
            else
            {
                mapping.Keep(earlier);
            }
        }
    }

    private static async Task<Upload?> LastConfirmedAsync(
        PlatformDb db,
        IEnumerable<UploadView> uploads,
        string layout,
        CancellationToken cancellation
    )
    {
        foreach (UploadView view in uploads.Where(view => view.State == UploadState.Imported).Reverse())
        {
            if (
                await db.PreviewJobAsync(view.Upload.Id, cancellation) is not null
                && (await db.ReportAsync(view.Upload.Id, cancellation))?.Layout == layout
            )
            {
                return view.Upload;
            }
        }

        return null;
    }
}
