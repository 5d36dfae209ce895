using LoadForecast.Core.Phasors;
using MathNet.Numerics.Statistics;

namespace LoadForecast.Grid.Conditioning;

/// <summary>Puts a channel where the filter's constants expect it: at 1 to begin with, and moving in per unit or radians.</summary>
internal sealed record PerUnit(double Level, double Unit, bool HasLevel)
{
    private const int FirstFew = 9;

    // In interquartile ranges, which a brief outage does not widen. It is over five deviations of normal noise.
    private const double ClearOfZero = 4;

    /// <summary>From the channel's first values, of which there must be one.</summary>
    public static PerUnit Of(PhasorChannel channel, double[] values)
    {
        double size = Math.Abs(values.Median());
        double spread = values.PopulationStandardDeviation();
        double unit = channel.Quantity switch
        {
            Quantity.Degrees => double.RadiansToDegrees(1),
            Quantity.Radians => 1,
            // A quantity that hovers around zero, such as reactive power, has no level to be a share of.
            _ => size > spread ? size : 10 * spread,
        };

        // A channel that comes near zero in quiet times has not lost its supply when it does.
        bool hasLevel = !channel.IsAngle && size > spread && size > ClearOfZero * values.InterquartileRange();
        return new PerUnit(values.Take(FirstFew).Median(), unit, hasLevel);
    }

    public double From(double value) => 1 + ((value - Level) / Unit);

    public bool IsDead(double perUnit) => HasLevel && Math.Abs(Back(perUnit)) < DeadPhasors.Dead * Unit;

    public double Back(double perUnit) => Level + ((perUnit - 1) * Unit);
}
