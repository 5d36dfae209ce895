using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Families.Auto;

namespace LoadForecast.Models.Tests.AcrossMeters;

public class BlendTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void It_goes_by_the_errors_on_the_holdout_days()
    {
        MeterHistory[] meters = Meters(1);
        Holdout Erring(double spread, double bias = 0) =>
            Forecasts(meters, leads: 1, (_, _) => bias + (spread * _random.NextNormal()));

        // Independent errors are best weighed by the inverse of their variances: 0.8 and 0.2.
        float[] weights = Choose([Erring(1), Erring(2), Erring(1, bias: 9), Erring(double.NaN)], meters).ByBand[0].OfForecast;

        Assert.InRange(weights[0], 0.68, 0.85);
        Assert.Equal([1 - weights[0], 0, 0], weights[1..], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Each_model_counts_most_at_the_leads_where_it_is_best()
    {
        MeterHistory[] meters = Meters(1);
        Blend blend = Choose(
            [
                Forecasts(meters, 7, (lead, _) => (1 + lead) * _random.NextNormal()),
                Forecasts(meters, 7, (_, _) => 3 * _random.NextNormal()),
            ],
            meters
        );

        float[] ofFirst = blend.Of(
            [
                [
                    [1, 1],
                ],
                [
                    [0, 0],
                ],
            ],
            at => at * 6,
            takeover: []
        )[0];

        Assert.InRange(ofFirst[0], 0.6, 1);
        Assert.InRange(ofFirst[1], 0, 0.4);
    }

    [Fact]
    public void Of_two_that_are_as_good_on_each_meter_it_prefers_the_one_whose_errors_cancel_in_the_total()
    {
        MeterHistory[] meters = Meters(9);
        double[] shared = [.. Enumerable.Range(0, 2000).Select(_ => _random.NextNormal())];

        Blend blend = Choose(
            [Forecasts(meters, 1, (_, hour) => shared[hour]), Forecasts(meters, 1, (_, _) => _random.NextNormal())],
            meters
        );

        Assert.InRange(blend.ByBand[0].OfForecast[1], 0.65, 1);
    }

    private static Blend Choose(Holdout[] holdouts, MeterHistory[] meters) =>
        Blend.Choose(holdouts, meters, isSmooth: false, response: -1);

    private static MeterHistory[] Meters(int count) =>
        Synthetic
            .Hourly(
                2000,
                [.. Enumerable.Range(0, count).Select(meter => ($"m{meter}", (Func<int, double>)(hour => 10 + (hour % 24))))]
            )
            .Histories();

    private static Holdout Forecasts(MeterHistory[] meters, int leads, Func<int, int, double> error) =>
        new(
            (from meter in meters from lead in Enumerable.Range(0, leads) select (meter, lead)).ToDictionary(
                each => (each.meter.Id, each.lead),
                Series[] (each) =>
                    [each.meter.Load.Map((step, kwh) => kwh + (float)error(each.lead, step - each.meter.Load.First))]
            )
        );
}
