using System.Text;

namespace LoadForecast.Formats.Files;

internal enum FileKind
{
    Text,
    Xml,
    Workbook,
    Parquet,
}

/// <summary>A file once it is unpacked.</summary>
/// <param name="Name">For messages: "june.zip/a.csv".</param>
/// <param name="Open">Starts from the top. Only one of its streams may be in use at a time.</param>
internal sealed record SourceFile(string Name, FileKind Kind, Func<Stream> Open)
{
    /// <summary>Null until text has turned out not to be Unicode.</summary>
    public Encoding? CodePage { get; init; }

    /// <summary>The names of the files in its zip file.</summary>
    public IReadOnlyList<string> Siblings { get; init; } = [];

    /// <summary>A reader that unpacks it further tells this how many bytes that has come to. It throws if they are too many.</summary>
    public Action<long> Unpacked { get; init; } = _ => { };

    /// <summary>The name without folders and extensions.</summary>
    public string Stem =>
        Path.GetFileNameWithoutExtension(Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Name[..^3] : Name);

    public byte[] Head(int length)
    {
        using Stream stream = Open();
        var head = new byte[length];
        return head[..stream.ReadAtLeast(head, length, throwOnEndOfStream: false)];
    }
}
