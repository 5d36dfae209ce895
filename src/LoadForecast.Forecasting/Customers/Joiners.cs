using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Customers;

internal static class Joiners
{
    /// <summary>Gives the meters that are in supply but not read yet their segments' shapes. Where there is none, they keep what they have.</summary>
    public static MeterForecast[] Shaped(Dataset data, TrainingPlan plan, IReadOnlyList<MeterForecast> forecasts)
    {
        Dictionary<string, MeterForecast> byId = forecasts.ToDictionary(forecast => forecast.MeterId);
        Dictionary<string, Meter> customers = data.Customers.ToDictionary(meter => meter.Id);
        var shapes = new SegmentShapes(data, plan, peer =>
            byId.GetValueOrDefault(peer.Id)?.Without(span => span.IsGuess) ?? default
        );
        MeterForecast Shaped(MeterForecast forecast)
        {
            Series others = forecast.Without(IsJoining);
            Func<int, float> shape = shapes.Of(customers[forecast.MeterId]);
            return forecast with
            {
                Values = forecast.Values.Map(
                    (step, kwh) =>
                        !float.IsNaN(kwh) && float.IsNaN(others[step]) && shape(step) is var lent && float.IsFinite(lent)
                            ? lent
                            : kwh
                ),
            };
        }

        return
        [
            .. forecasts.Select(forecast =>
                forecast.Fallbacks.Any(IsJoining) && customers.ContainsKey(forecast.MeterId) ? Shaped(forecast) : forecast
            ),
        ];
    }

    private static bool IsJoining(FallbackSpan span) => span.Rule == FallbackRule.Segment;
}
