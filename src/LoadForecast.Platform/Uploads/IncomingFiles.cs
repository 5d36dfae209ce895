using LoadForecast.Core;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Uploads;

/// <summary>Stores a file as it arrives, within the limits. If that or its own save fails, the caller deletes the chunks.</summary>
internal static class IncomingFiles
{
    public static string NameOf(string fileName) =>
        string.IsNullOrWhiteSpace(fileName)
            ? "upload"
            : InputException.Printable(fileName[..Math.Min(fileName.Length, Upload.LongestName)]);

    // A transaction per chunk: one for the whole file would hold SQLite's only write lock for as long as the upload takes.
    public static async Task<long> StoreAsync(
        this PlatformDb db,
        Guid id,
        string name,
        Stream content,
        UploadSettings settings,
        CancellationToken cancellation
    )
    {
        var buffer = new byte[FileChunk.Size];
        long bytes = 0;
        long room = await db.RequireStorageAsync(cancellation);

        // A chunk is saved while the next one is packed.
        Task saving = Task.CompletedTask;
        try
        {
            for (
                int position = 0, read;
                (read = await content.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation)) > 0;
                position++
            )
            {
                bytes += read;
                settings.RequireRoomFor(name, bytes);

                var chunk = FileChunk.Packed(id, position, buffer.AsSpan(0, read));
                if ((room -= chunk.Data.Length) < 0)
                {
                    throw new InputException(
                        $"{name} does not fit into what is left of your storage quota, so it was not stored. Delete runs or portfolios to make room in it, {Quota.Remedy}."
                    );
                }

                await saving;
                saving = Task.Run(() => SaveAsync(db, chunk, cancellation), cancellation);
            }
        }
        finally
        {
            await saving;
        }

        return bytes;
    }

    private static async Task SaveAsync(PlatformDb db, FileChunk chunk, CancellationToken cancellation)
    {
        db.FileChunks.Add(chunk);
        await db.SaveChangesAsync(cancellation);
        db.ChangeTracker.Clear();
    }
}
