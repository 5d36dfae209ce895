using LoadForecast.Core;

namespace LoadForecast.Grid;

/// <summary>The length T of the sliding window. Every other span of the detector follows from it.</summary>
public sealed record Window
{
    public const int FewestChannels = 2;
    public const int MostChannels = 500;
    public const int Shortest = 24;
    public const int Longest = 2000;

    // The thesis's, for 118 channels.
    private const int Usual = 240;

    private Window(int length) => Length = length;

    public int Length { get; }

    /// <summary>How often the radius is taken.</summary>
    public int Stride => Length / 12;

    /// <summary>How far back quiet times are learnt from, and how long later jumps may add to an event.</summary>
    internal int Memory => 4 * Length;

    /// <summary>How long a fault may echo. A network takes a second or two to settle, however short the window.</summary>
    internal int Aftermath => Math.Max(Length, Usual / 2);

    /// <summary>The most samples that are averaged for a level. A change that is much slower counts as drift.</summary>
    internal int Reach => Math.Max(Length / 15, 4);

    /// <summary>The numbers of samples whose means are compared, before and after a moment.</summary>
    internal int[] Scales => Reach >= 8 ? [1, 4, Reach] : [1, Reach];

    /// <param name="samples">The recording's length. For a stream, <see cref="int.MaxValue"/>.</param>
    /// <param name="length">Null to choose: the usual one or twice the channels, but at most a quarter of the recording.</param>
    public static Window For(int channels, int samples, int? length = null)
    {
        if (channels is < FewestChannels or > MostChannels)
        {
            throw new InputException(
                $"Events are found in how channels move together, which takes from {FewestChannels} to {MostChannels} channels, not {channels:N0}. "
                    + (channels < FewestChannels ? "Supply or choose more." : "Choose fewer.")
            );
        }

        int shortest = Math.Max(Shortest, channels);
        if (length < shortest || length > Longest)
        {
            throw new InputException(
                $"A window of {length} samples does not suit {channels} channels. Give one from {shortest} to {Longest}, or none to have it chosen."
            );
        }

        // One window is learnt from, and there must be as much again to search.
        int chosen = length
            ?? Math.Max(Math.Min(Math.Max(Usual, 2 * channels), samples / 4), Math.Max(Shortest, channels * 5 / 4));
        string remedy =
            length > shortest && samples >= 2 * shortest ? "a shorter window"
            : length is null && samples >= 2 * Shortest ? $"at most {Math.Max(samples / 4, FewestChannels)} channels"
            : "";
        if (samples >= 2 * chosen)
        {
            return new Window(chosen);
        }

        string alternative = remedy is "" ? "" : $", or choose {remedy}";
        throw new InputException(
            $"The recording has only {Wording.Count(samples, "sample")}, and {channels} channels in a window of {chosen} need at least {2 * chosen:N0}. "
                + $"Supply a longer recording{alternative}."
        );
    }
}
