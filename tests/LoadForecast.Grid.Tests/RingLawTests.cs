using System.Numerics;
using LoadForecast.Core;
using LoadForecast.Core.Samples;
using LoadForecast.Grid.Ring;
using MathNet.Numerics.LinearAlgebra;

namespace LoadForecast.Grid.Tests;

public class RingLawTests
{
    private readonly Random _random = new(1);

    // Equation 3-3 with L = 1: the density is even between sqrt(1 - c) and 1, so the squared modulus is uniform.
    [Theory]
    [InlineData(118, 240)]
    [InlineData(100, 125)]
    public void Pure_noise_fills_the_theoretical_ring(int channels, int samples)
    {
        double c = (double)channels / samples;
        RingLaw[] windows = [.. Enumerable.Range(0, 4).Select(_ => new RingLaw(Noise(channels, samples)))];
        Complex[] eigenvalues = [.. windows.SelectMany(window => window.Eigenvalues(_random))];
        double Share(Func<Complex, bool> where) => (double)eigenvalues.Count(where) / eigenvalues.Length;

        Assert.InRange(Share(value => value.Magnitude > Math.Sqrt(1 - c) - 0.05 && value.Magnitude < 1.05), 0.98, 1);
        Assert.All([0.25, 0.5, 0.75], share =>
            Assert.Equal(share, Share(value => value.Magnitude < Math.Sqrt(1 - c + (share * c))), 0.04)
        );
        Assert.All([-0.5, 0, 0.5], turn => Assert.Equal((turn + 1) / 2, Share(value => value.Phase < turn * Math.PI), 0.03));
        Assert.Equal(2 / (3 * c) * (1 - Math.Pow(1 - c, 1.5)), windows.Average(window => window.MeanRadius()), 0.005);
    }

    [Theory]
    [InlineData(118, 240, 0, 3, 0.003)]
    [InlineData(118, 240, 3, 3, 0.004)]
    [InlineData(30, 240, 3, 40, 0.006)]
    [InlineData(9, 36, 0, 400, 0.01)]
    [InlineData(9, 36, 10, 400, 0.02)]
    public void The_mean_radius_is_the_average_over_Haar_draws(
        int channels,
        int samples,
        double shared,
        int draws,
        double tolerance
    )
    {
        var window = new RingLaw([.. new SampleRecording(1, channels, samples) { Shared = shared, Noise = 1 }.Measured()]);

        double drawn = Enumerable.Range(0, draws).Average(_ => window.Eigenvalues(_random).Average(value => value.Magnitude));

        Assert.Equal(drawn, window.MeanRadius(), tolerance);
    }

    [Fact]
    public void Constant_and_duplicate_rows_give_a_radius()
    {
        double[][] samples = [.. Noise(6, 50).Select(sample => (double[])[.. sample, 7, sample[0]])];

        Assert.InRange(new RingLaw(samples).MeanRadius(), 0.6, 0.95);
        Assert.Equal(1, new RingLaw([.. Enumerable.Repeat(new[] { 1.0, 2, 3 }, 30)]).MeanRadius(), 0.001);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(40)]
    public void The_tridiagonal_form_agrees_with_a_full_inverse(int size)
    {
        double[][] matrix = Noise(50, size).MeanProducts();
        Matrix<double> shifted =
            Matrix<double>.Build.DenseOfRowArrays(matrix) + (0.01 * Matrix<double>.Build.DenseIdentity(size));

        Assert.Equal(shifted.Inverse().Trace() / size, new Tridiagonal(matrix).MeanInverse(0.01), 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Whitening_brings_correlated_channels_back_to_the_ring(double loss)
    {
        var recording = new SampleRecording(2, 40, 1200)
        {
            Shared = 10,
            Memory = 0,
            Noise = 1,
        };
        double[][] samples = recording.Measured().ToArray().Centred();
        double[][] gappy =
        [
            .. samples[..960]
                .Select(sample => Array.ConvertAll(sample, value => _random.NextDouble() < loss ? double.NaN : value)),
        ];

        var whitening = Whitening.Learn(gappy, gappy.Length, new double[40]);

        Assert.InRange(new RingLaw(samples[960..]).MeanRadius(), 0, 0.4);
        Assert.Equal(
            new RingLaw(Noise(40, 240)).MeanRadius(),
            new RingLaw([.. samples[960..].Select(whitening.Apply)]).MeanRadius(),
            0.04
        );
    }

    private double[][] Noise(int channels, int samples) =>
        [.. Enumerable.Range(0, samples).Select(_ => Enumerable.Range(0, channels).Select(_ => _random.NextNormal()).ToArray())];
}
