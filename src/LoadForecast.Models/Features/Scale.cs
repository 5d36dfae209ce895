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
        float[] sorted = [.. load.Measured().Select(reading => reading.Value)];
        Array.Sort(sorted);
        (float low, float high) = (sorted[sorted.Length / 100], sorted[^(1 + (sorted.Length / 100))]);
        float limit =
            (low, high) == (0, 0) ? float.PositiveInfinity : LimitOverHighReadings * Math.Max(Math.Abs(low), Math.Abs(high));
        double[] values = [.. sorted.Where(kwh => Math.Abs(kwh) <= limit).Select(kwh => (double)kwh)];
        double mean = values.Average(),
            floor = Math.Min(low, 0);
        (double offset, double unit) = scaling switch
        {
            Scaling.MinMax => (values[0], values[^1] - values[0]),
            Scaling.Standard => (mean, Math.Sqrt(values.Average(kwh => (kwh - mean) * (kwh - mean)))),
            Scaling.Peak => (0, Math.Max(-values[0], values[^1])),
            _ => (floor, values.Average(kwh => Math.Abs(kwh - floor))),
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
}
