namespace LoadForecast.Formats.Phasors;

/// <summary>Numbers the rows of one table by their times. It follows the rows' own beat, so neither jitter nor a slow clock adds up.</summary>
internal sealed class SampleGrid(long origin, double period)
{
    // The share of each row's lateness that is put down to the clock, and not to jitter.
    private const double Following = 0.05;

    private double _lag;

    /// <summary>The time between samples, from the steps between rows, of which some may skip samples. Null if there are none.</summary>
    public static double? Period(IEnumerable<long> steps)
    {
        double[] sorted = [.. steps.Where(step => step > 0).Select(step => (double)step).Order()];
        if (sorted is [])
        {
            return null;
        }

        // Where over half of the rows are lost, the median step is two samples long.
        double quartile = sorted[sorted.Length / 4];
        double median = sorted[sorted.Length / 2];
        double period = quartile < 0.55 * median ? quartile : median;

        // Longer steps are let in only as the period becomes sure enough to say how many samples they span.
        foreach (double longest in (double[])[1.3, 1.5, 1.5, 2.5, 4.5])
        {
            double[] near = Array.FindAll(sorted, step => step < longest * period);
            period = near.Sum() / near.Sum(step => Math.Max(Math.Round(step / period), 1));
        }

        return period;
    }

    public long SampleAt(long time)
    {
        double exact = ((time - origin) / period) - _lag;
        _lag += Following * (exact - Math.Round(exact));
        return (long)Math.Round(exact);
    }
}
