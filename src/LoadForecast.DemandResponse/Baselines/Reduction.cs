using System.Text.Json.Serialization;
using LoadForecast.Core.Numerics;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>What one or more customers did not use in one or more events. It may be negative.</summary>
/// <param name="PlaceboKwh">The reduction that the method found on each of some days without events. Empty if too few were tested.</param>
public sealed record Reduction(double BaselineKwh, double ActualKwh, float[] PlaceboKwh)
{
    public const int FewestPlaceboDays = 10;

    // A sum has an interval only if untested parts make up no more of it than this.
    private const double MostUntestedShare = 0.1;

    [JsonIgnore]
    public double Kwh => BaselineKwh - ActualKwh;

    [JsonIgnore]
    public double? Share => BaselineKwh > 0 ? Kwh / BaselineKwh : null;

    /// <summary>Half the width of the 90% interval. It rests on the placebo errors about zero, so a method's bias widens it.</summary>
    [JsonIgnore]
    public double? MarginKwh =>
        PlaceboKwh is []
            ? null
            : Distributions.StudentAt95(PlaceboKwh.Length) * Math.Sqrt(PlaceboKwh.Average(error => (double)error * error));

    /// <summary>Whether the interval leaves out zero.</summary>
    [JsonIgnore]
    public bool IsClear => Math.Abs(Kwh) > MarginKwh;

    /// <param name="placeboDays">How many were asked for. All reductions keep this many errors, so that they can be added.</param>
    public static Reduction Of(float[] baseline, float[] actual, Placebo placebo, int placeboDays)
    {
        // A day that was not tested counts as zero, and the others are enlarged to keep the mean square.
        int tested = placebo.Score?.Days ?? 0;
        float Error(int day) =>
            placebo.ErrorsKwh.ElementAtOrDefault(day) is var error && double.IsNaN(error)
                ? 0
                : (float)(error * Math.Sqrt((double)placeboDays / tested));

        return new Reduction(
            baseline.Sum(kwh => (double)kwh),
            actual.Sum(kwh => (double)kwh),
            tested < FewestPlaceboDays ? [] : [.. Enumerable.Range(0, placeboDays).Select(Error)]
        );
    }

    /// <summary>Errors are added day by day, so customers who err together widen the interval. Null if there is nothing to add.</summary>
    public static Reduction? Sum(IEnumerable<Reduction?> parts)
    {
        Reduction[] all = [.. parts.OfType<Reduction>()];
        if (all is [])
        {
            return null;
        }

        static double Size(IEnumerable<Reduction> some) => some.Sum(part => Math.Abs(part.BaselineKwh));
        Reduction[] tested = [.. all.Where(part => part.PlaceboKwh is not [])];
        bool isTested = tested is not [] && Size(tested) >= (1 - MostUntestedShare) * Size(all);
        int days = isTested ? tested.Min(part => part.PlaceboKwh.Length) : 0;
        return new Reduction(
            all.Sum(part => part.BaselineKwh),
            all.Sum(part => part.ActualKwh),
            [.. Enumerable.Range(0, days).Select(day => tested.Sum(part => part.PlaceboKwh[day]))]
        );
    }
}
