using System.Text;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Files;

internal enum FileFormat
{
    Text,
    Xml,
    Edifact,
    Workbook,
    Parquet,
    Gzip,
    Zip,
}

/// <summary>Tells a file's format by its first bytes. <see cref="Recognition"/> tells what it holds.</summary>
internal static class FileFormats
{
    private const int JudgedBytes = 512;

    /// <summary>The file with its format, and its encoding if it is text.</summary>
    public static SourceFile Identify(SourceFile file, FileReport report)
    {
        byte[] head = file.Head(JudgedBytes);
        FileFormat format = head switch
        {
            [0x1f, 0x8b, ..] => FileFormat.Gzip,
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => FileFormat.Zip,
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => FileFormat.Parquet,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => FileFormat.Workbook,
            _ => OfText(head, file.Name, report),
        };
        return format is FileFormat.Text or FileFormat.Xml or FileFormat.Edifact
            ? file with
            {
                Format = format,
                Encoding = TextFile.EncodingOf(file, report),
            }
            : file with
            {
                Format = format,
            };
    }

    private static FileFormat OfText(byte[] head, string name, FileReport report)
    {
        InputException Unreadable(string what) =>
            new(
                $"{name} is {what}. Supply CSV, xlsx, Parquet, NEM12, EIEP, MSCONS or Green Button XML, plain or in gzip or zip."
            );

        using var reader = new StreamReader(
            new MemoryStream(head),
            report.Options.Encoding is { } given ? TextFile.Named(given) : Encoding.UTF8
        );
        string text = reader.ReadToEnd().TrimStart();
        return text switch
        {
            ['%', 'P', 'D', 'F', ..] => throw Unreadable("a PDF document"),
            ['{' or '[', ..] when text.AsSpan(1).TrimStart() is ['"' or '{' or '[', ..] => throw Unreadable("JSON"),
            [not '\0', '\0', not '\0', '\0', ..] or ['\0', not '\0', '\0', not '\0', ..] => throw report.Unanswered(
                "It is not text, or is UTF-16 without a byte order mark. If so, name its encoding: utf-16, or utf-16BE.",
                Setting.Encoding
            ),
            _ when text.Count(c => char.IsControl(c) && !char.IsWhiteSpace(c)) > 2 => throw Unreadable("not text"),
            ['<', ..] when text.Contains("<html", StringComparison.OrdinalIgnoreCase) => throw Unreadable("a web page"),
            ['<', '?' or '!', ..] => FileFormat.Xml,
            ['<', ..]
                when text.Contains("xmlns", StringComparison.Ordinal) || text.StartsWith("<feed", StringComparison.Ordinal) =>
                FileFormat.Xml,
            ['U', 'N', 'A', ':', ..] or ['U', 'N', 'B' or 'H', '+', ..] => FileFormat.Edifact,
            _ => FileFormat.Text,
        };
    }
}
