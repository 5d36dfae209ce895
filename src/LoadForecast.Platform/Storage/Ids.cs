using System.Buffers.Binary;

namespace LoadForecast.Platform.Storage;

/// <summary>
/// Ids that sort last in every database, so that new rows are appended to an index and not scattered through it. SQLite and PostgreSQL
/// compare the first bytes, where a version 7 UUID has its time. SQL Server compares the last six first, so those hold a count.
/// </summary>
public static class Ids
{
    private const int FirstCountByte = 10;

    // Starting from the clock puts a new process's ids after those of the one before.
    private static long _count = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() * 16;

    /// <summary>No secret, and no clock: processes count apart.</summary>
    public static Guid New()
    {
        Span<byte> id = stackalloc byte[16];
        Span<byte> count = stackalloc byte[sizeof(long)];
        Guid.CreateVersion7().TryWriteBytes(id);
        BinaryPrimitives.WriteInt64BigEndian(count, Interlocked.Increment(ref _count));
        count[^(id.Length - FirstCountByte)..].CopyTo(id[FirstCountByte..]);
        return new Guid(id);
    }
}
