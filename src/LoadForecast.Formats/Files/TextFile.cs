using System.Text;
using System.Text.Unicode;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Files;

/// <summary>The one place where bytes become text.</summary>
internal static class TextFile
{
    private const int JudgedBytes = 1 << 20;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>A byte order mark goes before the file's encoding.</summary>
    public static StreamReader Open(SourceFile file) =>
        new(file.Open(), file.Encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);

    /// <summary>The one that the user names. Otherwise it is UTF-8, or what Windows saves if it does not start as UTF-8.</summary>
    public static Encoding EncodingOf(SourceFile file, FileReport report)
    {
        if (report.Options.Encoding is { } given)
        {
            return Named(given);
        }

        // The cut may fall within a character, and a byte order mark speaks for itself.
        byte[] head = file.Head(JudgedBytes);
        int whole = head.Length < JudgedBytes ? head.Length : head.AsSpan().LastIndexOfAnyInRange<byte>(0, 127) + 1;
        if (Utf8.IsValid(head.AsSpan(0, whole)) || head is [0xff, 0xfe, ..] or [0xfe, 0xff, ..] or [0xef, 0xbb, 0xbf, ..])
        {
            return StrictUtf8;
        }

        report.Warn(
            "The text is not Unicode, and was read as Western European (windows-1252). If names look wrong, name its code page.",
            Setting.Encoding
        );
        return Named("windows-1252");
    }

    public static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name.Trim());
        }
        catch (Exception cause) when (cause is ArgumentException or NotSupportedException)
        {
            throw new InputException($"Unknown encoding {InputException.Quote(name)}. Name one such as windows-1250.", cause);
        }
    }
}
