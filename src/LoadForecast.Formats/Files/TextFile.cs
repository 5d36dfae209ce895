using System.Text;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Files;

/// <summary>The one place where bytes become text.</summary>
internal static class TextFile
{
    private const string UsualCodePage = "windows-1252";

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static FileKind KindOf(byte[] head, string name)
    {
        using var reader = new StreamReader(new MemoryStream(head), Utf16WithoutMark(head) ?? Encoding.UTF8);
        string text = reader.ReadToEnd().TrimStart();
        return text switch
        {
            ['%', 'P', 'D', 'F', ..] => throw Unreadable("a PDF document"),
            ['{' or '[', ..] when text.AsSpan(1).TrimStart() is ['"' or '{' or '[', ..] => throw Unreadable("JSON"),
            _ when text.Count(c => char.IsControl(c) && !char.IsWhiteSpace(c)) > 2 => throw Unreadable("not text"),
            ['<', ..] when text.Contains("<html", StringComparison.OrdinalIgnoreCase) => throw Unreadable("a web page"),
            ['<', '?' or '!', ..] => FileKind.Xml,
            ['<', ..]
                when text.Contains("xmlns", StringComparison.Ordinal) || text.StartsWith("<feed", StringComparison.Ordinal) =>
                FileKind.Xml,
            _ => FileKind.Text,
        };

        InputException Unreadable(string what) =>
            new($"{name} is {what}. Supply CSV, xlsx, Parquet, NEM12, EIEP or Green Button XML, plain or in gzip or zip.");
    }

    /// <summary>Reads the file as Unicode, and again in a code page if it turns out not to be.</summary>
    public static void Read(SourceFile file, FileReport report, Action<SourceFile> read)
    {
        Encoding codePage = CodePage(report.Options.Encoding ?? UsualCodePage);
        try
        {
            read(file);
        }
        catch (DecoderFallbackException)
        {
            if (report.Options.Encoding is null && IsMostlyUtf8(file.Head(1 << 20)))
            {
                codePage = Encoding.UTF8;
                report.Warn("The text is UTF-8 with some damaged characters, which were read as \uFFFD.", Setting.Encoding);
            }
            else if (report.Options.Encoding is null)
            {
                report.Warn(
                    "The text is not Unicode, and was read as Western European (windows-1252). If names look wrong, name its code page.",
                    Setting.Encoding
                );
            }

            read(file with { CodePage = codePage });
        }
    }

    public static StreamReader Open(SourceFile file)
    {
        Encoding encoding = file.CodePage ?? Utf16WithoutMark(file.Head(64)) ?? StrictUtf8;
        return new StreamReader(file.Open(), encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    private static bool IsMostlyUtf8(byte[] head)
    {
        string text = Encoding.UTF8.GetString(head);
        return text.Count(c => c > 127) >= 2 * Math.Max(text.Count('\uFFFD'), 1);
    }

    private static Encoding CodePage(string name)
    {
        try
        {
            return Encoding.GetEncoding(name.Trim());
        }
        catch (Exception cause) when (cause is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"Unknown encoding {InputException.Quote(name)}. Name a code page such as windows-1250.",
                cause
            );
        }
    }

    // Meter files are mostly ASCII, so in UTF-16 every other byte is zero.
    private static Encoding? Utf16WithoutMark(byte[] head) =>
        head switch
        {
            [not 0, 0, not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
}
