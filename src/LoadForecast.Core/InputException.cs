namespace LoadForecast.Core;

/// <summary>A fault in what the user supplied. The message is shown as it is, so it names the cause and the remedy.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    private const int LongestQuote = 60;

    /// <summary>Quotes the user's text for a message: short, on one line, and unable to steer a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        return $"'{Printable(shown)}'";
    }

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));
}
