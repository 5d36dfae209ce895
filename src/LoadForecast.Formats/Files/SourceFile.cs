using System.Buffers;
using System.Text;

namespace LoadForecast.Formats.Files;

/// <summary>A file once it is unpacked.</summary>
/// <param name="Name">For messages: "june.zip/a.csv".</param>
/// <param name="Open">Starts from the top. Only one of its streams may be in use at a time.</param>
internal sealed record SourceFile(string Name, Func<Stream> Open)
{
    public FileFormat Format { get; init; }

    public Encoding Encoding { get; init; } = Encoding.UTF8;

    /// <summary>Whether it has rows and columns, which <see cref="Tables.Sheet"/> opens.</summary>
    public bool HasSheets => Format is not (FileFormat.Xml or FileFormat.Edifact);

    /// <summary>The names of the files in its zip file.</summary>
    public IReadOnlyList<string> Siblings { get; init; } = [];

    /// <summary>A reader that unpacks it further tells this how many bytes that has come to. It throws if they are too many.</summary>
    public Action<long> Unpacked { get; init; } = _ => { };

    /// <summary>The size of the upload that it came in, as it was sent.</summary>
    public long SentBytes { get; init; }

    /// <summary>The name without folders and extensions.</summary>
    public string Stem =>
        Path.GetFileNameWithoutExtension(Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Name[..^3] : Name);

    public byte[] Head(int length)
    {
        using Stream stream = Open();
        using IMemoryOwner<byte> buffer = MemoryPool<byte>.Shared.Rent(length);
        Span<byte> head = buffer.Memory.Span[..length];
        return head[..stream.ReadAtLeast(head, length, throwOnEndOfStream: false)].ToArray();
    }
}
