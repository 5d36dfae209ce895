using LoadForecast.Grid.Conditioning;
using LoadForecast.Grid.Ring;

namespace LoadForecast.Grid.Events;

/// <summary>
/// Means of the measured values over any part of the history. Channels with gaps are averaged over different moments, so what they
/// share would not cancel. It is therefore followed at every sample, and only what is a channel's own is left to its gaps.
/// </summary>
internal sealed class Stretch
{
    // Running sums, from the sample First.
    private readonly List<(double[] Shared, double[] Own, double[] Count)> _sums;

    /// <param name="steps">Of the changes from one sample to the next.</param>
    public Stretch(History history, int from, Whitening steps)
    {
        First = Math.Max(from, history.Oldest);
        End = history.Count;
        var shared = new double[history.Channels.Count];
        _sums = [(shared, shared, shared)];
        for (int sample = First; sample < End; sample++)
        {
            double[] values = history.Measured(sample);
            shared = shared.Plus(steps.Shared(values.Minus(history.Measured(Math.Max(sample - 1, First)))));
            double[] own = [.. _sums[^1].Own];
            double[] count = [.. _sums[^1].Count];
            for (int channel = 0; channel < values.Length; channel++)
            {
                if (!double.IsNaN(values[channel]))
                {
                    own[channel] += values[channel] - shared[channel];
                    count[channel]++;
                }
            }

            _sums.Add((_sums[^1].Shared.Plus(shared), own, count));
        }
    }

    public int First { get; }

    public int End { get; }

    /// <summary>The share of the values there that are missing.</summary>
    public double Loss(int from, int to)
    {
        (from, to) = (Math.Max(from, First), Math.Min(to, End));
        return 1 - (Sums(from, to).Count.Average() / (to - from));
    }

    /// <summary>NaN for a channel with no value there.</summary>
    public double[] Mean(int from, int to)
    {
        (double[] shared, double[] own, double[] count) = Sums(from, to);
        return [.. shared.Select((mean, channel) => mean + (count[channel] > 0 ? own[channel] / count[channel] : double.NaN))];
    }

    /// <summary>The mean of the samples from this one on, less that of those before it. Its noise is the same with gaps as without.</summary>
    public double[] Change(int sample, int scale)
    {
        var before = Sums(sample - scale, sample);
        var after = Sums(sample, sample + scale);
        double[] change = after.Shared.Minus(before.Shared);
        for (int channel = 0; channel < change.Length; channel++)
        {
            double early = before.Count[channel];
            double late = after.Count[channel];
            change[channel] +=
                early * late > 0
                    ? ((after.Own[channel] / late) - (before.Own[channel] / early))
                        * Math.Sqrt(2 * early * late / (early + late) / scale)
                    : double.NaN;
        }

        return change;
    }

    // The shared part comes as a mean.
    private (double[] Shared, double[] Own, double[] Count) Sums(int from, int to)
    {
        (from, to) = (Math.Clamp(from, First, End), Math.Clamp(to, First, End));
        var start = _sums[from - First];
        var end = _sums[to - First];
        return (
            end.Shared.Minus(start.Shared).Times(1.0 / Math.Max(to - from, 1)),
            end.Own.Minus(start.Own),
            end.Count.Minus(start.Count)
        );
    }
}
