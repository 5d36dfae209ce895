using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Erasures;

/// <summary>What an erasure means for those who read an earlier upload.</summary>
public static class ErasedFiles
{
    internal const string WithheldMessage =
        "An erased meter is being taken out of this portfolio's files. Try again in a few minutes.";

    /// <summary>Null if the file is still as it was sent.</summary>
    public static async Task<RemainingContent?> RemainderOfAsync(
        this PlatformDb db,
        Upload upload,
        CancellationToken cancellation
    ) => upload.RewrittenAt is null ? null : RemainingContent.Load(await db.ReadFileAsync(upload.Id, cancellation));

    /// <summary>Whether it may still hold an erased meter.</summary>
    internal static Task<bool> IsWithheldAsync(this PlatformDb db, Upload upload, CancellationToken cancellation) =>
        db.Erasures.AnyAsync(
            erasure =>
                erasure.PortfolioId == upload.PortfolioId && erasure.At >= upload.CreatedAt && erasure.FilesClearedAt == null,
            cancellation
        );

    /// <summary>The file as it was sent, or what remains of it as CSV. Null while it is withheld.</summary>
    internal static async Task<Download?> OriginalAsync(this Database database, Upload upload, CancellationToken cancellation)
    {
        // The row is read after the check, so it is never older than the erasure's work.
        await using PlatformDb db = database.Open(upload.TenantId);
        if (await db.IsWithheldAsync(upload, cancellation))
        {
            return null;
        }

        Upload now = await db.GetAsync<Upload>(upload.Id, cancellation);
        return await db.RemainderOfAsync(now, cancellation) is { } rest
            ? new Download(Path.ChangeExtension(now.FileName, "csv"), Download.Csv, (target, token) =>
                TableCsv.WriteAsync(target, rest.ToTable(), token)
            )
            : Download.OfStored(database, now.TenantId, now.Id, now.FileName);
    }

    /// <summary>A new preview would quote the meter again, and what remains of a file has no columns or units to correct.</summary>
    internal static async Task RequireReadableAsync(
        this PlatformDb db,
        Upload upload,
        UploadKind kind,
        ReadingOptions options,
        CancellationToken cancellation
    )
    {
        if (await db.IsWithheldAsync(upload, cancellation))
        {
            throw new InputException(WithheldMessage);
        }

        if (
            upload.RewrittenAt is not null
            && (kind != upload.Kind || options.MeterId is not null || RememberedMapping.IsWorthIt(options))
        )
        {
            throw new InputException(
                $"A meter was erased from {upload.FileName}, so it can no longer be read another way. Upload it anew, without that meter."
            );
        }
    }
}
