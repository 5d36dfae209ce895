using System.Runtime.InteropServices;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Families.Boosting;
using LoadForecast.Models.Features;
using LoadForecast.Models.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LoadForecast.Models.Tests.AcrossMeters;

public class PartsTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData("num_leaves=31")]
    [InlineData("num_leaves=400 min_data_in_leaf=1 min_data_in_bin=1 max_bin=500")]
    public void The_forest_predicts_as_LightGBM_itself_does(string size)
    {
        float[] rows = Normal(500 * 8),
            labels = [.. rows.Chunk(8).Select(row => MathF.Sin(3 * row[0]) + (row[1] * row[7]))];
        string text = LightGbm.Train(
            new Examples(rows, 8, 500),
            labels,
            [.. labels.Select(_ => 1f)],
            $"objective=regression use_missing=false verbosity=-1 num_threads=1 {size}",
            40,
            new Work()
        );
        var expected = new double[500];
        Assert.Equal(0, LoadBooster([.. System.Text.Encoding.UTF8.GetBytes(text), 0], out _, out nint booster));
        Assert.Equal(0, Predict(booster, rows, 0, 500, 8, 1, 0, 0, -1, [.. "num_threads=1\0"u8], out _, expected));

        Reference.AssertClose(
            expected,
            Forest.Parse(text).Predict(new Examples(rows, 8, 500)).Select(value => (double)value),
            1e-5
        );
        Assert.InRange(expected.Zip(labels, (fitted, label) => Math.Abs(fitted - label)).Average(), 0, 0.4);
    }

    [Fact]
    public void The_normal_equations_give_what_a_matrix_library_does_whole_or_summed_from_parts()
    {
        (float[] rows, float[] targets) = (Normal(600 * 16), Normal(600));
        float[] weights = [.. targets.Select(_ => 0.5f + _random.NextSingle())];
        Matrix<double> x = Matrix<double>.Build.Dense(600, 16, (i, j) => rows[(i * 16) + j]),
            weighted = x.Transpose() * Matrix<double>.Build.Diagonal(600, 600, i => weights[i]);
        Vector<double> expected = ((weighted * x) + (30 * Matrix<double>.Build.DenseIdentity(16))).Solve(
            weighted * Vector<double>.Build.Dense(600, i => targets[i])
        );
        NormalEquations Part(int third) =>
            NormalEquations.Of(rows, targets, [.. weights.Select((weight, i) => i % 3 == third ? weight : 0)]);

        Reference.AssertClose(
            expected,
            NormalEquations.Of(rows, targets, weights).Solve(30).Select(value => (double)value),
            1e-6
        );
        Reference.AssertClose(
            expected,
            NormalEquations.Sum([Part(0), Part(1), Part(2)]).Solve(30).Select(value => (double)value),
            1e-6
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(13)]
    [InlineData(77)]
    public void Choleskys_method_reads_only_the_lower_triangle_at_any_size(int size)
    {
        Matrix<double> x = Matrix<double>.Build.Dense(100, size, (_, _) => _random.NextNormal()),
            gram = x.Transpose() * x;
        double[] moments = [.. Normal(size).Select(value => (double)value)];
        Vector<double> expected = (gram + Matrix<double>.Build.DenseIdentity(size)).Solve(
            Vector<double>.Build.DenseOfArray(moments)
        );

        Cholesky.Solve(gram.MapIndexed((i, j, value) => j > i ? double.NaN : value).ToRowMajorArray(), moments, penalty: 1);

        Reference.AssertClose(expected, moments, 1e-10);
    }

    [Fact]
    public void A_short_sort_keeps_equal_values()
    {
        for (int length = 1; length <= ShortSort.Most; length++)
        {
            float[] values = [.. Normal(length).Select(value => MathF.Round(3 * value))],
                expected = [.. values.Order()];
            ShortSort.Sort(values);
            Assert.Equal(expected, values);
        }
    }

    [Theory]
    [InlineData("gbm")]
    [InlineData("expert")]
    public void Copies_of_a_request_are_answered_as_fresh_ones_would_be(string family)
    {
        Dataset data = Synthetic.Homes(3, 42);
        Trial trial = Trial.Quick(family, data.WithMeters(data.Meters.Take(2)), new ForecastSpec(Horizon.Day));
        (IFittedModel model, AsOf view) = (trial.Forecaster.Groups[0].Model, trial.Backtest.Views[0]);
        MeterHistory outsider = view.History(data.Meters[2]);
        var first = new ForecastRequest(outsider, view.Origin, new ModelState());
        model.Forecast([first]);

        foreach (
            ForecastRequest copy in new[]
            {
                first with
                {
                    AssumedDay = new DayKind(Weekday: 2),
                },
                first with
                {
                    AssumedDay = new DayKind(Weekday: 6),
                },
                first with
                {
                    Meter = outsider.With(outsider.Load.Map((step, kwh) => kwh + (step % 3))),
                },
                first with
                {
                    Meter = view.History(data.Meters[0]),
                },
            }
        )
        {
            var fresh = new ForecastRequest(copy.Meter, copy.Origin, new ModelState()) { AssumedDay = copy.AssumedDay };
            Assert.Equal(model.Forecast([fresh])[0].Rows, model.Forecast([copy])[0].Rows);
        }
    }

    [DllImport("lib_lightgbm", EntryPoint = "LGBM_BoosterLoadModelFromString")]
    private static extern int LoadBooster(byte[] text, out int trees, out nint booster);

    [DllImport("lib_lightgbm", EntryPoint = "LGBM_BoosterPredictForMat")]
    private static extern int Predict(
        nint booster,
        float[] rows,
        int type,
        int count,
        int columns,
        int rowMajor,
        int kind,
        int firstTree,
        int trees,
        byte[] settings,
        out long length,
        [Out] double[] results
    );

    private float[] Normal(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)_random.NextNormal())];
}
