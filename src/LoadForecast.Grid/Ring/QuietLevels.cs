using LoadForecast.Grid.Conditioning;

namespace LoadForecast.Grid.Ring;

/// <summary>How the conditioned channels hang together in quiet times, across channels and in time. The ring law assumes neither.</summary>
/// <param name="Drift">How much of a whitened value is still there a fifteenth of a window later. Near 0, unless channels drift apart.</param>
/// <param name="Fresh">Of the values less that much of the earlier ones.</param>
internal sealed record QuietLevels(Whitening Levels, double Drift, Whitening Fresh)
{
    // The filter remembers about this many samples, so no more than one in so many is independent.
    private const double FilterMemory = 4;

    /// <summary>Null if no whole window before <paramref name="before"/> was quiet.</summary>
    public static QuietLevels? Learn(History history, Window window, int before)
    {
        int from = Math.Max(before - window.Memory, history.Oldest);
        List<int> ends = [];
        for (int end = before; end - window.Length >= from; )
        {
            bool isQuiet = history.IsQuiet(end - window.Length, end);
            ends.AddRange(isQuiet ? [end] : []);
            end -= isQuiet ? window.Length : window.Stride;
        }

        if (ends is [])
        {
            return null;
        }

        double[] floor = history.NoiseFloor(from, before);
        double[][] Quiet(double drift) => [.. ends.SelectMany(end => Centred(history, window, end, drift))];
        Whitening Learnt(double[][] samples) => Whitening.Learn(samples, samples.Length / FilterMemory, floor);

        // On the samples that they were learnt from, the factors would pass for the drift.
        double[][] levels = Quiet(0);
        double[][] unseen = Array.ConvertAll(levels[(levels.Length / 2)..], Learnt(levels[..(levels.Length / 2)]).Apply);
        double lasting =
            unseen.Zip(unseen.Skip(window.Reach), Vectors.Dot).Sum()
            / unseen.Skip(window.Reach).Sum(sample => sample.Dot(sample));
        lasting = lasting > 0 ? Math.Min(lasting, 1) : 0;
        return new QuietLevels(Learnt(levels), lasting, Learnt(Quiet(lasting)));
    }

    public double[][] LatestWindow(History history, Window window) =>
        Array.ConvertAll(Centred(history, window, history.Count, Drift), Fresh.Apply);

    private static double[][] Centred(History history, Window window, int end, double drift) =>
        Enumerable
            .Range(end - window.Length, window.Length)
            .Select(sample =>
                history.Conditioned(sample).Plus(history.Conditioned(Math.Max(sample - window.Reach, history.Oldest)), -drift)
            )
            .ToArray()
            .Centred();
}
