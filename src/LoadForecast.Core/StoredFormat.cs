using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LoadForecast.Core;

/// <summary>The envelope of all that is stored as bytes: a four-letter tag, a version byte, the content, and a checksum.</summary>
/// <param name="Name">What the content is, for messages.</param>
public sealed record StoredFormat(string Name, string Tag, byte Version)
{
    public const int HeaderLength = 5;
    private const int ChecksumLength = 8;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public byte[] Write(Action<BinaryWriter> content)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Encoding.ASCII.GetBytes(Tag));
        writer.Write(Version);
        content(writer);
        writer.Write(Checksum(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    public T Read<T>(byte[] bytes, Func<StoredReader, T> content)
    {
        bool tagged = bytes.Length >= HeaderLength + ChecksumLength && Encoding.ASCII.GetString(bytes, 0, Tag.Length) == Tag;
        if (tagged && bytes[Tag.Length] > Version)
        {
            throw new InputException(
                $"This {Name} has format {bytes[Tag.Length]}, but this release reads only up to format {Version}. Upgrade LoadForecast to open it."
            );
        }

        if (!tagged || !Checksum(bytes.AsSpan(..^ChecksumLength)).SequenceEqual(bytes.AsSpan(^ChecksumLength)))
        {
            throw new InputException($"This {Name} is damaged. Restore it from a backup, or make it again.");
        }

        using var reader = new StoredReader(bytes, bytes.Length - HeaderLength - ChecksumLength, bytes[Tag.Length]);
        return content(reader);
    }

    public byte[] WriteJson<T>(T value) => Write(writer => writer.Write(JsonSerializer.Serialize(value, Json)));

    public T ReadJson<T>(byte[] bytes) => Read(bytes, reader => JsonSerializer.Deserialize<T>(reader.ReadString(), Json)!);

    /// <summary>As <see cref="PackedJson"/>.</summary>
    public byte[] WritePacked<T>(T value) =>
        Write(writer => JsonSerializer.Serialize(writer.BaseStream, value, PackedJson.Options));

    public T ReadPacked<T>(byte[] bytes) =>
        Read(bytes, _ => JsonSerializer.Deserialize<T>(bytes.AsSpan(HeaderLength..^ChecksumLength), PackedJson.Options)!);

    private static ReadOnlySpan<byte> Checksum(ReadOnlySpan<byte> bytes) => SHA256.HashData(bytes).AsSpan(0, ChecksumLength);
}
