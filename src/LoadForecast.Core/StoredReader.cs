namespace LoadForecast.Core;

/// <summary>Reads the content of a <see cref="StoredFormat"/>, and tells in which version of that format it was written.</summary>
public sealed class StoredReader(byte[] stored, int length, byte version)
    : BinaryReader(new MemoryStream(stored, StoredFormat.HeaderLength, length))
{
    public byte Version => version;

    /// <summary>Skips some bytes, and gives them without a copy.</summary>
    public ArraySegment<byte> Slice(int count) =>
        new(stored, StoredFormat.HeaderLength + (int)BaseStream.Seek(count, SeekOrigin.Current) - count, count);
}
