using System.Buffers;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Storage;

/// <summary>A piece of an upload or a model artifact. Files live in the database because workers share no disk.</summary>
public sealed class FileChunk : TenantOwned
{
    public const int Size = 1 << 20;

    public required Guid FileId { get; init; }

    public required int Position { get; init; }

    /// <summary>Whether <see cref="Data"/> is compressed with Brotli.</summary>
    public bool IsPacked { get; init; }

    public required byte[] Data { get; init; }

    internal static byte[] Concat(List<byte[]> pieces)
    {
        byte[] whole = GC.AllocateUninitializedArray<byte>(pieces.Sum(piece => piece.Length));
        int at = 0;
        foreach (byte[] piece in pieces)
        {
            piece.CopyTo(whole, at);
            at += piece.Length;
        }

        return whole;
    }

    /// <summary>Returns the length.</summary>
    internal static int Unpack(ReadOnlySpan<byte> packed, Span<byte> content) =>
        BrotliDecoder.TryDecompress(packed, content, out int length)
            ? length
            : throw new InvalidDataException("A chunk of a stored file is damaged.");

    /// <summary>Meter files are mostly text, which even the fastest setting packs to a fraction. What is packed already stays as it is.</summary>
    public static FileChunk Packed(Guid fileId, int position, ReadOnlySpan<byte> content)
    {
        using IMemoryOwner<byte> room = MemoryPool<byte>.Shared.Rent(content.Length);
        Span<byte> packed = room.Memory.Span[..(content.Length * 9 / 10)];
        bool isPacked = BrotliEncoder.TryCompress(content, packed, out int length, quality: 1, window: 20);
        return new FileChunk
        {
            FileId = fileId,
            Position = position,
            IsPacked = isPacked,
            Data = (isPacked ? packed[..length] : content).ToArray(),
        };
    }
}

public static class StoredFiles
{
    /// <summary>Adds a file to what the context will save, and returns its id.</summary>
    public static Guid AddFile(this PlatformDb db, byte[] content, Guid? fileId = null)
    {
        Guid id = fileId ?? Ids.New();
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
        byte[]? unpacked = null;
        await foreach (FileChunk chunk in db.ChunksAsync(id, cancellation))
        {
            await target.WriteAsync(
                chunk.IsPacked
                    ? (unpacked ??= new byte[FileChunk.Size]).AsMemory(0, FileChunk.Unpack(chunk.Data, unpacked))
                    : chunk.Data,
                cancellation
            );
        }
    }

    public static async Task<byte[]> ReadFileAsync(this PlatformDb db, Guid id, CancellationToken cancellation)
    {
        // A stream that grows would copy a large file several times. Only packed chunks make it grow.
        using var content = new MemoryStream(
            await db.FileChunks.Where(chunk => chunk.FileId == id).SumAsync(chunk => chunk.Data.Length, cancellation)
        );
        await db.CopyFileAsync(id, content, cancellation);
        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    public static Task DeleteFileAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        db.FileChunks.Where(chunk => chunk.FileId == id).ExecuteDeleteAsync(cancellation);

    // A query per chunk, so that a slow download holds no reader open.
    internal static async IAsyncEnumerable<FileChunk> ChunksAsync(
        this PlatformDb db,
        Guid id,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        for (
            int position = 0;
            await db
                .FileChunks.AsNoTracking()
                .SingleOrDefaultAsync(chunk => chunk.FileId == id && chunk.Position == position, cancellation)
                is { } chunk;
            position++
        )
        {
            yield return chunk;
        }
    }
}
