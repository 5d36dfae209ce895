namespace LoadForecast.Grid.Events;

/// <summary>A run of samples at which the channels change: the edge of a long event, or all of a short one.</summary>
/// <param name="Strongest">Where the change is clearest, which is by <paramref name="Test"/>.</param>
internal sealed record Burst(int First, int Last, int Strongest, ChangeTest Test, double Strength)
{
    // Near a fault, a change under this share of it is a forerunner or an echo.
    private const double Dwarfed = 0.02;
    private const double MoreLoss = 0.05;

    /// <summary>The bursts from a sample to the stretch's end, in order.</summary>
    public static List<Burst> Find(Stretch stretch, QuietModel quiet, Window window, int from)
    {
        int first = Math.Max(from - window.Aftermath, stretch.First);
        int[] samples = [.. Enumerable.Range(first, stretch.End - first)];
        bool[] isGappy = Array.ConvertAll(samples, sample =>
            stretch.Loss(sample - window.Reach, sample + window.Reach) > quiet.Loss + MoreLoss
        );
        double[][] strengths = Array.ConvertAll(quiet.Tests, test =>
            test.Strengths(
                Array.ConvertAll(samples, sample =>
                    sample + test.Scale <= stretch.End ? stretch.Change(sample, test.Scale) : null
                ),
                isGappy
            )
        );
        List<Burst> bursts = [];
        for (int sample = from; sample < stretch.End; sample++)
        {
            foreach ((ChangeTest test, double[] ofTest) in quiet.Tests.Zip(strengths))
            {
                int at = sample - first;
                Range near = Math.Max(at - window.Aftermath, 0)..Math.Min(at + window.Length, ofTest.Length);
                if (ofTest[at] <= 1 || ofTest[at] < Dwarfed * ofTest[near].Max())
                {
                    continue;
                }

                var here = new Burst(sample, sample, sample, test, ofTest[at]);
                if (bursts is [.., var latest] && sample - latest.Last <= window.Reach)
                {
                    bursts[^1] = (here.Strength > latest.Strength ? here : latest) with { First = latest.First, Last = sample };
                }
                else
                {
                    bursts.Add(here);
                }
            }
        }

        return bursts;
    }
}
