namespace LoadForecast.Evaluation.Analysis;

/// <summary>The bins of a histogram. Bin 0 starts at <paramref name="First"/> times the width.</summary>
public sealed record Bins(double Width, double First, int Count)
{
    private const int Most = 10;

    /// <summary>Up to about ten, of a round width.</summary>
    public static Bins Covering(double lowest, double highest)
    {
        double rough = Math.Max((highest - lowest) / Most, 1e-6);
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double width =
            power
            * (rough / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        double first = Math.Floor(lowest / width);
        return new Bins(width, first, (int)(Math.Floor(highest / width) - first) + 1);
    }

    public double Start(int bin) => ((First + bin) * Width) + 0.0;

    public int[] Counts(IEnumerable<double> values)
    {
        var counts = new int[Count];
        foreach (double value in values)
        {
            counts[(int)(Math.Floor(value / Width) - First)]++;
        }

        return counts;
    }
}
