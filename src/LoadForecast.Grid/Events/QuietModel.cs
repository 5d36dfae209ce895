using LoadForecast.Grid.Conditioning;
using LoadForecast.Grid.Ring;

namespace LoadForecast.Grid.Events;

/// <summary>How the measured channels change when nothing happens.</summary>
/// <param name="Steps">Of the changes from one sample to the next.</param>
/// <param name="Noise">Each channel's deviation, judged by those changes.</param>
/// <param name="Tests">From the finest scale to the coarsest.</param>
internal sealed record QuietModel(int LearntAt, Whitening Steps, double[] Noise, double Loss, ChangeTest[] Tests)
{
    /// <summary>Null if too little of the time before <paramref name="before"/> was quiet and measured.</summary>
    public static QuietModel? Learn(History history, Window window, int before)
    {
        int from = Math.Max(before - window.Memory, history.Oldest);
        double[] floor = history.NoiseFloor(from, before);
        IEnumerable<int> Moments(int scale)
        {
            for (int sample = from + scale; sample + scale <= before; sample += Math.Max(scale / 2, 1))
            {
                if (history.IsQuiet(sample - scale, sample + scale))
                {
                    yield return sample;
                }
            }
        }

        double[][] steps = [.. Moments(1).Select(sample => history.Measured(sample).Minus(history.Measured(sample - 1)))];
        if (steps.Length < window.Length / 2)
        {
            return null;
        }

        ChangeTest? finest = ChangeTest.Learn(1, steps, floor, null);
        Whitening ofSteps = finest?.Whitening ?? Whitening.Learn(steps, steps.Length, floor);
        var stretch = new Stretch(history, from, ofSteps);
        ChangeTest[] tests =
        [
            .. window
                .Scales.Skip(1)
                .Select(scale =>
                    ChangeTest.Learn(scale, [.. Moments(scale).Select(sample => stretch.Change(sample, scale))], floor, ofSteps)
                )
                .Prepend(finest)
                .OfType<ChangeTest>(),
        ];
        double[] noise = [.. Whitening.Deviations(steps).Zip(floor, (step, least) => Math.Max(step / Math.Sqrt(2), least))];
        return tests is [] ? null : new QuietModel(before, ofSteps, noise, stretch.Loss(from, before), tests);
    }
}
