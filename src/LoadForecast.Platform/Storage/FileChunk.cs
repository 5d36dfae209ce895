using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Storage;

/// <summary>A piece of an upload or a model artifact. Files live in the database because workers share no disk.</summary>
public sealed class FileChunk : TenantOwned
{
    public const int Size = 1 << 20;

    public required Guid FileId { get; init; }

    public required int Position { get; init; }

    public required byte[] Data { get; init; }
}

public static class StoredFiles
{
    /// <summary>Adds a file to what the context will save, and returns its id.</summary>
    public static Guid AddFile(this PlatformDb db, byte[] content, Guid? fileId = null)
    {
        Guid id = fileId ?? Guid.CreateVersion7();
        db.FileChunks.AddRange(
            content
                .Chunk(FileChunk.Size)
                .Select(
                    (data, position) =>
                        new FileChunk
                        {
                            FileId = id,
                            Position = position,
                            Data = data,
                        }
                )
        );
        return id;
    }

    public static async Task CopyFileAsync(this PlatformDb db, Guid id, Stream target, CancellationToken cancellation)
    {
        IQueryable<byte[]> chunks = db
            .FileChunks.Where(chunk => chunk.FileId == id)
            .OrderBy(chunk => chunk.Position)
            .Select(chunk => chunk.Data);
        await foreach (byte[] data in chunks.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            await target.WriteAsync(data, cancellation);
        }
    }

    public static async Task<byte[]> ReadFileAsync(this PlatformDb db, Guid id, CancellationToken cancellation)
    {
        using var content = new MemoryStream();
        await db.CopyFileAsync(id, content, cancellation);
        return content.ToArray();
    }

    public static Task DeleteFileAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        db.FileChunks.Where(chunk => chunk.FileId == id).ExecuteDeleteAsync(cancellation);
}
