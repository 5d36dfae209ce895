using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Families.Arima;
using LoadForecast.Models.Families.IsHf;
using LoadForecast.Models.Families.Svr;
using LoadForecast.Models.Features;
using LoadForecast.Models.Numerics;
using MathNet.Numerics;

namespace LoadForecast.Models.Tests.Rivals;

public class RivalTests
{
    [Fact]
    public void Svr_agrees_with_scikit_learn()
    {
        var machine = SupportVectors.Fit(
            Reference.Get<float[][]>("svr", "rows"),
            Reference.Get<float[]>("svr", "targets"),
            gamma: 0.4f,
            cost: 2,
            epsilon: 0.2,
            CancellationToken.None
        );

        Reference.AssertClose(
            Reference.Get<double[]>("svr", "forecasts"),
            Reference.Get<float[][]>("svr", "queries").Select(row => (double)machine.Predict(row)),
            5e-3
        );
    }

    [Fact]
    public void Knn_agrees_with_scikit_learn()
    {
        double[] load = Reference.Get<double[]>("knn", "load");

        Trial trial = Trial.Run(
            "knn lookback=6",
            Synthetic.Hourly(load.Length, ("a", hour => load[hour])),
            new ForecastSpec(Horizon.Next),
            testDays: 1
        );

        Reference.AssertClose(Reference.Get<double[]>("knn", "forecasts"), Forecasts(trial), 1e-5);
    }

    [Theory]
    [InlineData("arma", false)]
    [InlineData("arima", true)]
    public void Arima_agrees_with_statsmodels_on_order_coefficients_and_forecasts(string name, bool differenced)
    {
        double[] load = [.. Reference.Get<double[]>(name, "load").Select(kwh => kwh == -1 ? double.NaN : kwh)];
        double mean = load.Where(double.IsFinite).Average();
        double[] values = differenced
            ? [.. load.Zip(load.Skip(1), (before, after) => after - before)]
            : [.. load.Select(kwh => kwh - mean)];

        var fit = ArmaFit.ChooseByAic([values], mostAr: 2, mostMa: 1, CancellationToken.None);
        Trial trial = Trial.Run(
            $"arima max_p=2 max_q=1 d={(differenced ? 1 : 0)}",
            Synthetic.Hourly(load.Length + 24, ("a", load.ElementAtOrDefault)),
            new ForecastSpec(Horizon.Day),
            testDays: 1
        );

        Assert.Equal(Reference.Get<double>(name, "kpss"), Kpss.Statistic(load, lags: 24), 1e-9);
        Assert.Equal(Reference.Get<double>(name, "aic"), fit.Aic, 0.01);
        Reference.AssertClose(Reference.Get<double[]>(name, "ar"), fit.Ar, 1e-3);
        Reference.AssertClose(Reference.Get<double[]>(name, "ma"), fit.Ma, 1e-3);
        Reference.AssertClose(Reference.Get<double[]>(name, "forecasts"), Forecasts(trial), 0.01);
    }

    [Theory]
    [InlineData(0.0, 0)]
    [InlineData(0.02, 1)]
    public void Arima_differences_a_drifting_level_but_not_a_daily_cycle(double drift, int differences)
    {
        Dataset data = Synthetic.Hourly(
            24 * 30,
            ("a", hour => 5 + Math.Sin(hour * Math.PI / 12) + (hour * 37 % 11 / 20.0) + (drift * hour))
        );
        IEnumerable<double> With(string d) =>
            Forecasts(Trial.Run($"arima max_p=1 max_q=0 d={d}", data, new ForecastSpec(Horizon.Day)));

        Assert.Equal(With($"{differences}"), With("auto"));
        Assert.NotEqual(With($"{1 - differences}"), With("auto"));
    }

    [Fact]
    public void Growing_least_squares_agrees_with_a_direct_solution_and_skips_a_redundant_column()
    {
        double[][] rows = Reference.Get<double[][]>("svr", "rows");
        double[] targets = Reference.Get<double[]>("svr", "targets"),
            direct = Fit.MultiDim(rows[..100], targets[..100]);
        var fit = new GrowingLeastSquares(targets, fittedRows: 100);

        Array.ForEach([0, 1, 0, 2], input => fit.Add([.. rows.Select(row => row[input])]));

        Reference.AssertClose([direct[0], direct[1], 0, direct[2]], fit.Weights, 1e-9);
        Assert.Equal(
            Enumerable.Range(100, 20).Sum(i => Math.Pow(targets[i] - rows[i].Zip(direct, (x, w) => x * w).Sum(), 2)),
            fit.ValidationError,
            1e-9
        );
    }

    [Fact]
    public void The_wavelet_bands_add_up_to_the_load_and_use_nothing_later()
    {
        MeterHistory meter = Synthetic.Hourly(8, ("a", hour => new[] { 0, 0, 1, 3, 4, 8, 100, 100 }[hour])).Histories()[0];
        var view = new LoadView(meter, meter.Load, new Scale(0, 1, 0));

        // At the 8, the means of the last 1, 2 and 4 readings are 8, 6 and 4.
        Assert.Equal(
            [2, 2, 4],
            Enumerable.Range(0, 3).Select(band => HaarSplit.Band(view, meter.Load.First + 5, band, levels: 2))
        );
    }

    [Fact]
    public void The_Bayesian_net_fits_a_curve_and_does_not_fit_noise()
    {
        var random = new Random(1);
        float[][] rows = [.. Enumerable.Range(0, 60).Select(i => new[] { (i / 15f) - 2 })];
        double[] noise = [.. rows.Select(_ => random.NextDouble() - 0.5)];
        IEnumerable<double> Fitted(double[] targets) =>
            rows.Select(BayesianNet.Fit(rows, targets, units: 6, new Random(2), CancellationToken.None).Predict);
        double[] curve = [.. rows.Select(row => Math.Sin(2 * row[0]))];

        Reference.AssertClose(curve, Fitted(curve), 0.05);
        Reference.AssertClose(rows.Select(_ => 0.0), Fitted(noise), 0.1);
    }

    private static IEnumerable<double> Forecasts(Trial trial) =>
        trial.Of("a").Values.Measured().Select(forecast => (double)forecast.Value);
}
