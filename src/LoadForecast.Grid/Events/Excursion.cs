using LoadForecast.Grid.Conditioning;
using MathNet.Numerics.Statistics;

namespace LoadForecast.Grid.Events;

/// <summary>What the channels did in a burst, placed to the sample. Values are in per unit, or NaN if they are not known.</summary>
/// <param name="Start">The first sample that has left the level before.</param>
/// <param name="End">The last that is not yet at the level after. For a clean step, that is the one before the start.</param>
/// <param name="Peak">Each channel's distance from the level before, when they were furthest from it.</param>
/// <param name="Jump">The level after, less the level before.</param>
/// <param name="IsBrief">Whether they came back, or nearly.</param>
internal sealed record Excursion(int Start, int End, double[] Before, double[] Peak, double[] Jump, bool IsBrief)
{
    // Shares of the peak.
    private const double Settled = 0.05,
        CameBack = 0.2;
    private const int NoiseMargins = 10;

    public static Excursion Of(Burst burst, History history, Stretch stretch, int margin)
    {
        // Along the direction of the clearest change, all the channels that moved add up to one clear signal.
        double[] direction = burst.Test.Whitening.Apply(stretch.Change(burst.Strongest, burst.Test.Scale));
        double Along(double[] change) => burst.Test.Whitening.Apply(change).Dot(direction);
        double[] Distances(IEnumerable<int> samples, double[] level) =>
            [.. samples.Select(sample => Along(history.Measured(sample).Minus(level)))];
        int[] Measured(int first, int end) =>
            [
                .. Enumerable
                    .Range(first, end - first)
                    .Where(sample =>
                        sample >= stretch.First && sample < stretch.End && history.Measured(sample).Any(double.IsFinite)
                    ),
            ];

        int from = burst.First - burst.Test.Scale;
        int to = Math.Min(burst.Last + burst.Test.Scale, stretch.End);
        int[] inside = Measured(from, to);
        int[] earlier = Measured(from - margin, from);
        int[] later = Measured(to, to + margin);

        // Beside a gap or the recording's end, the burst's own outermost samples are all that is known of the level.
        earlier = earlier.Length > margin / 2 ? earlier : [.. earlier, inside[0]];
        later = later.Length > margin / 2 ? later : [inside[^1], .. later];
        double[] before = stretch.Mean(earlier[0], earlier[^1] + 1);
        double[] after = stretch.Mean(later[0], later[^1] + 1);

        // The median step between samples is 0.95 deviations of their noise, and hardly moved by earlier events.
        double[] past = Distances(Measured(from - (NoiseMargins * margin), from), before);
        double noise = past.Zip(past.Skip(1), (first, next) => Math.Abs(next - first)).Median() / 0.95;
        var leaving = new Departure(Distances(inside, before), Distances(earlier, before), noise, burst.Test.Scale);
        var arriving = new Departure(Distances(inside.Reverse(), after), Distances(later, after), noise, burst.Test.Scale);
        int start = inside[leaving.First(Settled)];
        int end = inside[^(arriving.First(Settled) + 1)];

        // Levels taken close to the change have drifted least.
        static double[] Or(double[] near, double[] far) =>
            [.. near.Zip(far, (value, other) => double.IsNaN(value) ? other : value)];
        before = Or(stretch.Mean(start - margin, start), before);
        double[] jump = Or(stretch.Mean(end + 1, end + 1 + margin), after).Minus(before);
        int[] furthest = [.. leaving.Furthest().Select(index => inside[index])];
        double[] there =
        [
            .. Array.ConvertAll(furthest, history.Measured).Transposed().Select(values => values.Where(double.IsFinite).Mean()),
        ];
        double[] peak = Or(there, stretch.Mean(furthest[0] - 1, furthest[^1] + 2)).Minus(before);
        return new Excursion(start, end, before, peak, jump, Math.Abs(Along(jump)) < CameBack * leaving.Height);
    }
}
