using LoadForecast.Core.Readings;

namespace LoadForecast.Models.Features;

internal enum Scaling
{
    /// <summary>From 0 at the lowest reading to 1 at the highest.</summary>
    MinMax,

    /// <summary>Mean 0 and standard deviation 1.</summary>
    Standard,

    /// <summary>As a multiple of the mean load. A meter that exports is first lifted, so that its usual lowest reading is zero.</summary>
    Size,

    /// <summary>As a share of the largest reading.</summary>
    Peak,
}

/// <summary>Brings one meter's kWh to a range that suits a model, and that other meters share.</summary>
/// <param name="Mean">Stands in for a reading that nothing else can fill.</param>
/// <param name="Limit">A reading larger than this in size is taken for a fault. It sets no scale, and is capped as an input.</param>
internal readonly record struct Scale(float Offset, float Unit, float Mean, float Limit = float.PositiveInfinity)
{
    private const int LimitOverHighReadings = 50;

    public static Scale Of(Series load, Scaling scaling)
    {
        ReadOnlySpan<float> values = load.Values;
        int rank = 1 + (load.CountMeasured() / 100);
        float low = -Largest(values, rank, sign: -1);
        float high = Largest(values, rank, sign: 1);
        float limit =
            (low, high) == (0, 0) ? float.PositiveInfinity : LimitOverHighReadings * Math.Max(Math.Abs(low), Math.Abs(high));
        double floor = Math.Min(low, 0);
        double sum = 0;
        double size = 0;
        int count = 0;
        foreach (float kwh in values)
        {
            if (Math.Abs(kwh) <= limit)
            {
                (sum, size, count) = (sum + kwh, size + Math.Abs(kwh - floor), count + 1);
            }
        }

        double mean = sum / count;
        IEnumerable<double> plausible = load.Measured()
            .Where(reading => Math.Abs(reading.Value) <= limit)
            .Select(reading => (double)reading.Value);
        (double offset, double unit) = scaling switch
        {
            Scaling.MinMax => (plausible.Min(), plausible.Max() - plausible.Min()),
            Scaling.Standard => (mean, Math.Sqrt(plausible.Average(kwh => (kwh - mean) * (kwh - mean)))),
            Scaling.Peak => (0, plausible.Max(Math.Abs)),
            _ => (floor, size / count),
        };
        return new Scale((float)offset, unit > 0 ? (float)unit : 1, (float)mean, limit);
    }

    public bool IsPlausible(float kwh) => Math.Abs(kwh) <= Limit;

    public Series WithoutFaults(Series load)
    {
        // Faults are rare, and a copy of a year's readings costs as much as a forecast from them.
        float limit = Limit;
        return load.IsEmpty || load.LargestSize() <= limit
            ? load
            : load.Map((_, kwh) => Math.Abs(kwh) <= limit ? kwh : float.NaN);
    }

    public float Encode(float kwh) => (Math.Clamp(kwh, -Limit, Limit) - Offset) / Unit;

    public float Decode(float scaled) => Offset + (scaled * Unit);

    // The value at a rank from the top, after a change of sign. Keeping only those above it spares sorting the rest.
    private static float Largest(ReadOnlySpan<float> values, int rank, float sign)
    {
        var largest = new PriorityQueue<float, float>(rank + 1);
        float least = float.NegativeInfinity;
        foreach (float value in values)
        {
            if (sign * value > least)
            {
                largest.Enqueue(sign * value, sign * value);
                if (largest.Count > rank)
                {
                    least = largest.Dequeue();
                }
            }
        }

        return largest.Peek();
    }
}
