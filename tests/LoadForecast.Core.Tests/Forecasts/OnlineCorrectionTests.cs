using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Core.Tests.Forecasts;

/// <summary>The model always says 1, and the meter always reads 3.</summary>
public class OnlineCorrectionTests
{
    [Fact]
    public void One_step_ahead_it_is_Hans_update() =>
        Assert.Equal([0, 1, 1.5, 1.75], Offsets(new ForecastSpec(Horizon.Next), eta: 0.5).Take(4));

    [Fact]
    public void A_day_ahead_it_updates_once_per_origin() =>
        Assert.Equal([0, 1, 1.5, 1.75], Offsets(new ForecastSpec(Horizon.Day), eta: 0.5).Take(4));

    [Fact]
    public void With_a_delay_it_waits_for_the_actuals_and_never_overshoots()
    {
        double[] offsets = Offsets(new ForecastSpec(Horizon.Next, DelayHours: 36), eta: 0.5);

        Assert.Equal([0, 1, 1.5], offsets[36..39]);
        Assert.Equal(2, offsets.Max(), 1e-9);
    }

    private static double[] Offsets(ForecastSpec spec, double eta)
    {
        Dataset data = Synthetic.Hourly(240, ("a", _ => 3));
        var correction = new OnlineCorrection();
        return
        [
            .. spec.Origins(data.First, data.End, data.Calendar)
                .Select(origin =>
                    correction.Advance(data.Meters[0].Load, origin, [.. Enumerable.Repeat(1f, origin.Length)], eta)
                ),
        ];
    }
}
