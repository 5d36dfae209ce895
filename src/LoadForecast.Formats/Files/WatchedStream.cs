namespace LoadForecast.Formats.Files;

/// <summary>Shows each read to a watcher, with the position after it. The end of the stream shows as an empty read.</summary>
internal sealed class WatchedStream(Stream inner, Action<ReadOnlySpan<byte>, long> watch, params IDisposable[] owned) : Stream
{
    private long _read;

    public override bool CanRead => true;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => false;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.CanSeek ? inner.Position : _read;
        set => inner.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        _read += count;
        if (!buffer.IsEmpty)
        {
            watch(buffer[..count], Position);
        }

        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        Array.ForEach(owned, resource => resource.Dispose());
        base.Dispose(disposing);
    }
}
