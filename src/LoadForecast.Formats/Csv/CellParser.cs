using System.Globalization;

namespace LoadForecast.Formats.Csv;

/// <summary>Numbers and times as one file writes them.</summary>
internal sealed class CellParser(char separator)
{
    private const float LargestNumber = 1e12f;

    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mmK",
    ];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        ["", "nan", "na", "n/a", "#n/a", "null"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = "," };

    private char? _decimalMark;

    public static bool TryTime(ReadOnlySpan<char> text, out long unixSeconds)
    {
        // The usual form has a parser of its own in the framework, many times faster than the general one.
        if (text is [_, _, _, _, '-', _, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _, 'Z'])
        {
            Span<char> roundTrip = stackalloc char[28];
            text[..^1].CopyTo(roundTrip);
            ".0000000Z".CopyTo(roundTrip[19..]);
            return InRange(
                DateTimeOffset.TryParseExact(roundTrip, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var utc),
                utc,
                out unixSeconds
            );
        }

        // Without an offset the framework would assume this machine's time zone.
        bool hasOffset = text.Length > 16 && text[16..].ContainsAny('Z', '+', '-');
        bool parsed = DateTimeOffset.TryParseExact(
            text,
            TimeFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        );
        return InRange(parsed && hasOffset, time, out unixSeconds);
    }

    /// <summary>Semicolon files may have decimal commas. A file that uses both marks has thousands separators, and is refused.</summary>
    public bool TryNumber(ReadOnlySpan<char> text, out float value)
    {
        int mark = text.IndexOfAny('.', ',');
        bool comma = mark >= 0 && text[mark] == ',' && separator == ';';
        if (
            float.TryParse(text, NumberStyles.Float, comma ? DecimalComma : NumberFormatInfo.InvariantInfo, out value)
            && Math.Abs(value) <= LargestNumber
        )
        {
            return mark < 0 || (_decimalMark ??= text[mark]) == text[mark];
        }

        value = float.NaN;
        return MissingWords.Contains(text);
    }

    private static bool InRange(bool parsed, DateTimeOffset time, out long unixSeconds)
    {
        unixSeconds = time.ToUnixTimeSeconds();
        return parsed && unixSeconds >= 0 && time.Year < 2100;
    }
}
