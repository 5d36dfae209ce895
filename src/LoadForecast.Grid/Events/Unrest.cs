using LoadForecast.Grid.Conditioning;

namespace LoadForecast.Grid.Events;

/// <summary>A burst that goes on for so long, as an oscillation may, that it is learnt as the new quiet.</summary>
/// <param name="End">The last sample so far that would have stood out before.</param>
/// <param name="Calm">What was quiet before it.</param>
internal sealed record Unrest(int Start, int End, double Depth, double[] Peak, QuietModel Calm)
{
    /// <summary>With what the samples from one on add to it.</summary>
    public Unrest Followed(History history, Window window, int from)
    {
        var stretch = new Stretch(history, from - window.Aftermath - window.Reach, Calm.Steps);
        int end = End;
        foreach (
            Burst burst in Burst
                .Find(stretch, Calm, window, from)
                .TakeWhile(burst => burst.First <= end + window.Aftermath + window.Length)
        )
        {
            end = Math.Max(end, burst.Last);
        }

        return this with
        {
            End = end,
        };
    }
}
