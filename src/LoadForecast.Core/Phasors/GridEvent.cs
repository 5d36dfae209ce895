namespace LoadForecast.Core.Phasors;

/// <summary>A disturbance in a recording. Samples count from 0.</summary>
/// <param name="End">Its last sample. If it did not return, the last sample of the change.</param>
/// <param name="Severity">The depth of its U: the share of the quiet radius that was lost, from 0 to 1.</param>
/// <param name="Returned">Whether the channels came back to where they were.</param>
/// <param name="Moves">The channels that moved most, the largest first. Never empty.</param>
public sealed record GridEvent(int Start, int End, double Severity, bool Returned, IReadOnlyList<ChannelMove> Moves)
{
    public int Duration => End - Start + 1;

    /// <summary>Whether the window that ends at a sample holds any of this event.</summary>
    public bool IsInWindow(int sample, int window) => sample >= Start && sample < End + window;
}

/// <param name="Channel">Its place among the recording's channels.</param>
/// <param name="Change">In the channel's own unit.</param>
/// <param name="Deviations">The size of the change, in deviations of the channel's noise.</param>
public sealed record ChannelMove(int Channel, double Change, double Deviations);
