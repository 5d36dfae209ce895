using LoadForecast.Core.Readings;

namespace LoadForecast.Models.Lags;

internal enum Scaling
{
    /// <summary>From 0 at the lowest reading to 1 at the highest.</summary>
    MinMax,

    /// <summary>Mean 0 and standard deviation 1.</summary>
    Standard,

    /// <summary>As a multiple of the mean load. A meter that exports is first lifted, so that its usual lowest reading is zero.</summary>
    Size,
}

/// <summary>Brings one meter's kWh to a range that suits a model, and that other meters share.</summary>
/// <param name="Mean">Stands in for a reading that nothing else can fill.</param>
internal readonly record struct Scale(float Offset, float Unit, float Mean)
{
    public static Scale Of(Series load, Scaling scaling)
    {
        float mean = load.Mean();
        IEnumerable<double> values = load.Measured().Select(reading => (double)reading.Value);
        (double offset, double unit) = scaling switch
        {
            Scaling.MinMax => (values.Min(), values.Max() - values.Min()),
            Scaling.Standard => (mean, Math.Sqrt(values.Average(value => (value - mean) * (value - mean)))),
            _ => AboveFloor(values, load.CountMeasured()),
        };
        return new Scale((float)offset, unit > 0 ? (float)unit : 1, mean);
    }

    public float Encode(float kwh) => (kwh - Offset) / Unit;

    public float Decode(float scaled) => Offset + (scaled * Unit);

    // The floor is the first percentile rather than the lowest reading, so that one faulty value does not set the scale.
    private static (double Floor, double Size) AboveFloor(IEnumerable<double> values, int count)
    {
        double floor = values.Where(kwh => kwh < 0).Order().ElementAtOrDefault(count / 100);
        return (floor, values.Average(kwh => Math.Abs(kwh - floor)));
    }
}
