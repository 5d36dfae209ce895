using System.Buffers;
using LoadForecast.Formats.Files;

namespace LoadForecast.Platform.Storage;

/// <summary>
/// A stored file for readers that seek. It lies on the worker's disk as it was packed, which spares writing and reading several times
/// as much. The next chunk is unpacked on another core while one is being read.
/// </summary>
public sealed class StoredFileStream : Stream
{
    private readonly FileStream _disk = TemporaryFile.Create();
    private readonly List<(long Offset, int Length, bool IsPacked)> _chunks = [];
    private long _length;
    private Unpacked _current = new(-1, new byte[FileChunk.Size], 0);
    private Task<Unpacked> _next = Task.FromResult(new Unpacked(-1, new byte[FileChunk.Size], 0));

    private StoredFileStream() { }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _length;

    public override long Position { get; set; }

    public static async Task<StoredFileStream> OpenAsync(PlatformDb db, Guid id, CancellationToken cancellation)
    {
        var copy = new StoredFileStream();
        try
        {
            await foreach (FileChunk chunk in db.ChunksAsync(id, cancellation))
            {
                copy._chunks.Add((copy._disk.Position, chunk.Data.Length, chunk.IsPacked));
                await copy._disk.WriteAsync(chunk.Data, cancellation);
            }

            await copy._disk.FlushAsync(cancellation);
            if (copy._chunks.Count - 1 is >= 0 and var last)
            {
                copy._length = ((long)last * FileChunk.Size) + copy.ChunkAt(last).Length;
            }

            return copy;
        }
        catch
        {
            await copy.DisposeAsync();
            throw;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && Position < _length)
        {
            Unpacked chunk = ChunkAt((int)(Position / FileChunk.Size));
            int first = (int)(Position % FileChunk.Size);
            int count = Math.Min(buffer.Length - filled, chunk.Length - first);
            if (count <= 0)
            {
                throw new InvalidDataException($"Chunk {chunk.Position} of a stored file is too short.");
            }

            chunk.Content.AsSpan(first, count).CopyTo(buffer[filled..]);
            (filled, Position) = (filled + count, Position + count);
        }

        return filled;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin)
    {
        long target =
            offset
            + (
                origin == SeekOrigin.Begin ? 0
                : origin == SeekOrigin.Current ? Position
                : _length
            );
        return Position = target >= 0 ? target : throw new IOException("The position lies before the start of the file.");
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _disk.Dispose();
        base.Dispose(disposing);
    }

    private Unpacked ChunkAt(int position)
    {
        if (_current.Position != position)
        {
            Unpacked spare = _current;
            Unpacked ahead = _next.GetAwaiter().GetResult();
            _current = ahead.Position == position ? ahead : Unpack(position, ahead.Content);
            _next = position + 1 < _chunks.Count ? Task.Run(() => Unpack(position + 1, spare.Content)) : Task.FromResult(spare);
        }

        return _current;
    }

    private Unpacked Unpack(int position, byte[] target)
    {
        (long offset, int length, bool isPacked) = _chunks[position];
        byte[] stored = isPacked ? ArrayPool<byte>.Shared.Rent(length) : target;
        RandomAccess.Read(_disk.SafeFileHandle, stored.AsSpan(0, length), offset);
        if (isPacked)
        {
            length = FileChunk.Unpack(stored.AsSpan(0, length), target);
            ArrayPool<byte>.Shared.Return(stored);
        }

        return new Unpacked(position, target, length);
    }

    private sealed record Unpacked(int Position, byte[] Content, int Length);
}
