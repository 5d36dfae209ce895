using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>What a retailer would have bought too much and too little, summed over the intervals, had it bought a forecast.</summary>
public readonly record struct Imbalance(double OverKwh, double UnderKwh)
{
    public static Imbalance Of(Series actual, Series bought)
    {
        double[] excess = [.. actual.Measured().Select(reading => (double)bought[reading.Step] - reading.Value)];
        return new Imbalance(excess.Sum(kwh => Math.Max(kwh, 0)), excess.Sum(kwh => Math.Max(-kwh, 0)));
    }

    public double Cost(ImbalancePrices prices) => ((OverKwh * prices.Over) + (UnderKwh * prices.Under)) / 1000;
}

/// <summary>What is lost on each MWh that is bought too much or too little, in any currency.</summary>
public sealed record ImbalancePrices(double Over, double Under)
{
    private const double Highest = 1e9;

    public static ImbalancePrices Example { get; } = new(20, 40);

    /// <summary>
    /// The place in <see cref="QuantileLevels.All"/> nearest to Under / (Over + Under), the level that costs least to buy.
    /// It follows from the prices alone, so choosing it takes no hindsight.
    /// </summary>
    public int CheapestQuantile =>
        Over + Under > 0
            ? QuantileLevels.All.Index().MinBy(level => Math.Abs(level.Item - (Under / (Over + Under)))).Index
            : QuantileLevels.P50;

    /// <summary>A price that is left out is the example's.</summary>
    public static ImbalancePrices Parse(string? over, string? under) =>
        new(
            Price(over, Example.Over, "The price of buying too much"),
            Price(under, Example.Under, "The price of buying too little")
        );

    private static double Price(string? text, double example, string name) =>
        string.IsNullOrWhiteSpace(text) ? example
        : Typed.Number<double>(text, name) is >= 0 and <= Highest and var price ? price
        : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Give a number from 0 to {Highest:N0}.");
}
