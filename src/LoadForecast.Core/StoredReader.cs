namespace LoadForecast.Core;

/// <summary>Reads the content of a <see cref="StoredFormat"/>, and tells in which version of that format it was written.</summary>
public sealed class StoredReader(Stream content, byte version) : BinaryReader(content)
{
    public byte Version => version;
}
