using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Analysis;

namespace LoadForecast.Core.Tests.Analysis;

public class AnalysisTests
{
    // From numpy.quantile and scipy.stats.spearmanr.
    [Fact]
    public void Quantiles_and_rank_correlations_agree_with_NumPy_and_SciPy()
    {
        Reference.AssertClose(
            [1, 2.4, 12.8, 16],
            new[] { 0, 0.3, 0.9, 1 }.Select(level => Statistics.Quantile([1, 2, 4, 8, 16], level)),
            1e-12
        );
        Assert.Equal(
            0.5229577884350213,
            Statistics.RankCorrelation([(1, 3), (2, 1), (2, 4), (4, 4), (7, 9), (7, 2), (9, 6)])!.Value,
            1e-12
        );
        Assert.Null(Statistics.RankCorrelation([(1, 3), (1, 1), (1, 4)]));
        Assert.Null(Statistics.RankCorrelation([]));
    }

    // The range is meant to leave 2.5% on each side. On four weeks of days the percentile bootstrap is a little too bold.
    [Theory]
    [InlineData(1.0, 0, 14)]
    [InlineData(0.8, 190, 200)]
    public void A_lead_is_seldom_called_real_unless_it_is(double size, int fewest, int most)
    {
        Dataset data = Synthetic.Hourly(24 * 28, ("a", _ => 0));
        (Series actual, var random) = (data.Meters[0].Load, new Random(1));
        DayBootstrap Erring(double by) =>
            DayBootstrap.Of(
                data.Calendar,
                [
                    [(actual, actual.Map((_, _) => (float)(by * random.NextNormal())))],
                ]
            );

        int real = Enumerable.Range(0, 200).Count(_ => Erring(size).AdvantageOver(Erring(1)).IsReal);

        Assert.InRange(real, fewest, most);
    }

    [Fact]
    public void A_lead_that_rests_on_one_day_is_not_real()
    {
        Dataset data = Synthetic.Hourly(24 * 28, ("a", _ => 0));
        Series actual = data.Meters[0].Load;
        DayBootstrap Of(Func<int, double> error) =>
            DayBootstrap.Of(
                data.Calendar,
                [
                    [(actual, Synthetic.Series(actual.First, actual.Length, error))],
                ]
            );

        Advantage lead = Of(_ => 1.1).AdvantageOver(Of(hour => hour < 24 ? 10 : 1));

        Assert.Equal(100 * (1 - (1.1 / Math.Sqrt(127.0 / 28))), lead.Percent, 1e-4);
        Assert.Equal((false, -10), (lead.IsReal, Math.Round(lead.Range!.Value.Low, 3)));
    }

    [Theory]
    [InlineData("10", "30", "p75")]
    [InlineData("90", "10", "p10")]
    [InlineData("0", "5", "p95")]
    [InlineData("0", "0", "p50")]
    public void The_quantile_to_buy_follows_from_the_prices(string over, string under, string quantile) =>
        Assert.Equal(quantile, QuantileLevels.Names[ImbalancePrices.Parse(over, under).CheapestQuantile]);

    [Theory]
    [InlineData("-1")]
    [InlineData("NaN")]
    [InlineData("1e99")]
    [InlineData("dear")]
    public void A_price_that_makes_no_sense_is_refused(string price) =>
        Assert.Contains(
            $"too little cannot be '{price}'",
            Assert.Throws<InputException>(() => ImbalancePrices.Parse("", price)).Message
        );

    [Theory]
    [InlineData(-3.2, 14, 2, -4)]
    [InlineData(0.011, 0.048, 0.005, 0.01)]
    [InlineData(0, 100, 10, 0)]
    public void Bins_are_round_and_hold_both_ends(double lowest, double highest, double width, double start)
    {
        var bins = Bins.Covering(lowest, highest);

        Reference.AssertClose([width, start], [bins.Width, bins.Start(0)], 1e-12);
        Assert.True(bins.Counts([lowest, highest]) is [1, .., 1]);
    }

    [Fact]
    public void A_long_learning_curve_is_thinned_and_keeps_its_ends()
    {
        var curve = LearningCurve.Of([.. Enumerable.Range(1, 5000).Select(epoch => new EpochLoss(epoch, null))]);

        Assert.Equal((200, 1, 5000), (curve.Epochs.Distinct().Count(), curve.Epochs[0], curve.Epochs[^1]));
        Assert.Equal(curve.Epochs, LearningCurve.Load(curve.Save()).Losses.Select(loss => (int)loss.Training));
    }

    [Fact]
    public void A_sample_of_meters_depends_on_the_seed_and_not_on_their_order()
    {
        Meter[] meters = [.. Enumerable.Range(0, 100).Select(number => new Meter($"m{number}", default))];
        var sample = new MeterSelection { Sample = 10 };

        Assert.Equal(10, sample.Of(meters, seed: 1).Length);
        Assert.Equal(sample.Of(meters, seed: 1), sample.Of([.. Enumerable.Reverse(meters)], seed: 1));
        Assert.InRange(sample.Of(meters, seed: 1).Intersect(sample.Of(meters, seed: 2)).Count(), 0, 5);
    }
}
