using System.Globalization;
using NodaTime;

namespace LoadForecast.Formats.Csv;

/// <summary>How values are written into CSV cells.</summary>
public static class CsvText
{
    private const string FormulaStarts = "=+-@\t\r";

    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe, which the readers here take off again.</summary>
    public static string Cell(string text)
    {
        if (text.Length > 0 && FormulaStarts.Contains(text[0]) && !long.TryParse(text, CultureInfo.InvariantCulture, out _))
        {
            text = $"'{text}";
        }

        return text.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    public static string Cell(float value) => float.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture);

    public static string Cell(Instant time) => time.ToDateTimeUtc().ToString("s", CultureInfo.InvariantCulture) + "Z";
}
