using LoadForecast.Core;
using Microsoft.AspNetCore.WebUtilities;

namespace LoadForecast.Portal.Api;

/// <summary>A multipart body's first part. It fails at its end if another follows, which would otherwise be dropped without a word.</summary>
internal sealed class OnlyPart(Stream part, MultipartReader parts) : Stream
{
    private bool _hasEnded;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        int read = _hasEnded ? 0 : await part.ReadAsync(buffer, cancellationToken);
        if (read == 0 && !_hasEnded && await parts.ReadNextSectionAsync(cancellationToken) is not null)
        {
            throw new InputException(
                "The body has more than one part, so nothing was stored. Send one file at a time, with options in the query string."
            );
        }

        _hasEnded = read == 0;
        return read;
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
