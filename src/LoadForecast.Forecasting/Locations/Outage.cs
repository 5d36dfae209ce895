using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Intervals;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Locations;

/// <param name="Shares">How much of the expected load was left at each of its steps.</param>
public sealed record Outage(StepRange Steps, Series Shares)
{
    public bool GoesOnAt(int cutoff) => Steps.First < cutoff && cutoff <= Steps.End;

    /// <summary>Models forecast ordinary load. An outage that goes on at the cut-off is expected to last as long again as it has so far.</summary>
    internal Doubt DoubtAt(Origin origin, int stepsPerHour)
    {
        float lost = 1 - Shares.Between(origin.Cutoff - stepsPerHour, origin.Cutoff).Mean() is > 0 and var share
            ? Math.Min(share, 1)
            : 0;
        Series chance = new Series(origin.Start, new float[origin.Length]).Map(
            (step, _) => MathF.Exp((origin.Cutoff - step - 0.5f) / (origin.Cutoff - Steps.First))
        );
        return new Doubt(
            default,
            chance.Map((_, lasts) => lost * MathF.Sqrt(lasts * (1 - lasts))),
            chance.Map((_, lasts) => -lost * lasts)
        );
    }
}
