using System.Runtime.InteropServices;
using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Models.Families.Boosting;
using LoadForecast.Models.Features;
using MathNet.Numerics.LinearAlgebra;

namespace LoadForecast.Models.Tests.AcrossMeters;

public class PartsTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void The_forest_predicts_as_LightGBM_itself_does()
    {
        float[] rows = Normal(500 * 8),
            labels = [.. rows.Chunk(8).Select(row => MathF.Sin(3 * row[0]) + (row[1] * row[7]))];
        string text = LightGbm.Train(
            rows,
            labels,
            [.. labels.Select(_ => 1f)],
            "objective=regression use_missing=false verbosity=-1 num_threads=1",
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
