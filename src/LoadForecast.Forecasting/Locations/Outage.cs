using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Locations;

/// <summary>A location's outage, or one meter's curtailment.</summary>
/// <param name="Shares">How much of the expected load was left at each of its steps.</param>
public sealed record Outage(StepRange Steps, Series Shares)
{
    private const float MostLost = 0.95f;

    // At the ends of the 90% band, the load comes back this many times more slowly or quickly, and the loss is this much deeper or shallower.
    private const float Slower = 7,
        Deeper = 0.25f;

    public bool GoesOnAt(int cutoff) => Steps.First < cutoff && cutoff <= Steps.End;

    /// <summary>Models forecast ordinary load. An outage that goes on at the cut-off is expected to last as long again as it has so far.</summary>
    internal Allowance AllowanceAt(Origin origin, int stepsPerHour)
    {
        float lost = 1 - Shares.Between(origin.Cutoff - stepsPerHour, origin.Cutoff).Mean() is > 0 and var share ? share : 0;
        Series Loss(float depth, float lasting) =>
            new Series(origin.Start, new float[origin.Length]).Map(
                (step, _) =>
                    Math.Min(depth * lost, MostLost)
                    * MathF.Exp((origin.Cutoff - step - 0.5f) / (lasting * (origin.Cutoff - Steps.First)))
            );
        Series expected = Loss(1, 1);
        return new Allowance
        {
            Lift = expected.Map((_, loss) => -loss),
            Below = Loss(1 + Deeper, Slower).Map((step, loss) => loss - expected[step]),
            Above = Loss(1 - Deeper, 1 / Slower).Map((step, loss) => expected[step] - loss),
        };
    }
}
