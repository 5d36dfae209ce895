using LoadForecast.Core;
using LoadForecast.Grid.Conditioning;

namespace LoadForecast.Grid.Tests;

public class KalmanFilterTests
{
    // P starts at 0, so the first gain is 0.0027 / 0.0127, after which P is 0.0027 x 0.01 / 0.0127. A gap adds 0.0027 to it.
    [Fact]
    public void The_first_steps_are_those_worked_out_by_hand()
    {
        var filter = new KalmanFilter();

        Reference.AssertClose([1.021260, 1.021260, 0.969189], new[] { 1.1, double.NaN, 0.9 }.Select(filter.Next), 1e-6);
    }

    // The reference is the thesis's equations in NumPy, where a missing sample is a zero that pulls by a millionth.
    [Theory]
    [InlineData(Filtering.Dynamic, "dynamic")]
    [InlineData(Filtering.Fixed, "fixed")]
    public void Estimates_are_those_of_the_equations_as_matrices(Filtering filtering, string name) =>
        Reference.AssertClose(
            Reference.Get<double[]>("kalman", name),
            Reference
                .Get<double[]>("kalman", "measured")
                .Select(value => value == 0 ? double.NaN : value)
                .Select(new KalmanFilter(filtering).Next),
            1e-5
        );

    [Fact]
    public void A_signal_is_recovered_with_three_samples_in_ten_missing()
    {
        const double Noise = 0.002;

        Assert.InRange(Error(Filtering.Dynamic, Noise, loss: 0.3), 0, 0.6 * Noise);
        Assert.InRange(Error(Filtering.Fixed, Noise, loss: 0.3), 0.3, 0.5);
    }

    [Fact]
    public void Under_heavy_noise_the_dynamic_filter_beats_the_fixed_one() =>
        Assert.InRange(Error(Filtering.Dynamic, 0.5, loss: 0) / Error(Filtering.Fixed, 0.5, loss: 0), 0, 0.6);

    [Fact]
    public void A_long_gap_leaves_the_estimate_where_it_was()
    {
        var filter = new KalmanFilter();
        double before = Enumerable.Repeat(1.05, 100).Select(filter.Next).ToArray()[^1];

        Assert.Equal(before, Enumerable.Repeat(double.NaN, 100_000).Select(filter.Next).ToArray()[^1], 1e-12);
        Assert.Equal(0.95, filter.Next(0.95), 1e-4);
    }

    private static double Error(Filtering filtering, double noise, double loss)
    {
        (var random, var filter, double squares) = (new Random(1), new KalmanFilter(filtering), 0);
        for (int sample = 0; sample < 5000; sample++)
        {
            double exact = 1 + (0.01 * Math.Sin(sample / 60.0));
            squares += double.Pow(
                filter.Next(random.NextDouble() < loss ? double.NaN : exact + (noise * random.NextNormal())) - exact,
                2
            );
        }

        return Math.Sqrt(squares / 5000);
    }
}
