using LoadForecast.Core;
using LoadForecast.Formats.Phasors;

namespace LoadForecast.Platform.Phasors;

/// <param name="Channels">A regular expression for the columns to use. Null for all that hold numbers.</param>
/// <param name="Window">In samples. Null to choose it from the recording.</param>
public sealed record SearchSettings(string? Channels = null, int? Window = null)
{
    public const int LongestPattern = 500;

    /// <summary>From what was typed. Either may be blank.</summary>
    public static SearchSettings Read(string? channels, string? window) =>
        new(channels, string.IsNullOrWhiteSpace(window) ? null : Typed.Number<int>(window, "The window"));

    // Whether the window suits the recording is known only once that has been read.
    internal SearchSettings Checked()
    {
        if (Channels is { } text && (text.Length > LongestPattern || text.Any(char.IsControl)))
        {
            throw new InputException(
                $"The channels' pattern is too long or has control characters. Give up to {LongestPattern} printable ones."
            );
        }

        return PhasorFiles.Pattern(Channels) is null ? this with { Channels = null } : this;
    }
}
