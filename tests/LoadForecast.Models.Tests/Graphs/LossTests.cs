using LoadForecast.Core;
using LoadForecast.Models.Families.ResNets;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Tests.Graphs;

public class LossTests
{
    private static readonly ResNetInputs FourSlots = new(
        Slots: 4,
        Months: 0,
        Weeks: 0,
        Extended: false,
        1,
        new WeatherInputs([], [])
    );

    [Fact]
    public void Chens_loss_is_the_mean_percentage_error_and_half_of_what_lies_outside_the_days_range()
    {
        float[] example = [.. new float[FourSlots.InputColumns], 0, 1, 0.4f, 0.8f, 0.5f, float.NaN];
        var gradient = new float[4];

        float loss = new RangeLoss(FourSlots, Relative: true, Penalty: 1).Of([0.3f, 0.6f, 1.0f, 9], example, gradient);

        // The errors are 25%, 25% and 100%. The highest forecast is 0.2 above the peak, and the lowest 0.1 below the trough.
        Assert.Equal((1.5 / 4) + (0.3 / 2), loss, 1e-6);
        Reference.AssertClose(
            [(-1 / 0.4 / 4) - 0.5, -1 / 0.8 / 4, (1 / 0.5 / 4) + 0.5, 0],
            gradient.Select(value => (double)value),
            1e-6
        );
    }

    [Fact]
    public void The_quantile_heads_gradient_is_the_slope_of_its_loss()
    {
        (var random, var head) = (new Random(1), new QuantileHead(Spread: 0.4f, Error: 0.7f));
        var example = new float[StepColumns.Count];
        (example[StepColumns.Anchor], example[StepColumns.Target], example[StepColumns.Weight]) = (0.1f, 1.3f, 2);
        (float[] outputs, var gradient) = ([.. Enumerable.Range(0, 8).Select(_ => (float)random.NextNormal())], new float[8]);
        double LossAt(int moved, float by) =>
            head.Loss([.. outputs.Select((value, i) => i == moved ? value + by : value)], example, new float[8]);

        head.Loss(outputs, example, gradient);

        Reference.AssertClose(
            Enumerable.Range(0, 8).Select(i => (LossAt(i, 0.002f) - LossAt(i, -0.002f)) / 0.004),
            gradient.Select(value => (double)value),
            2e-3
        );
    }

    [Fact]
    public void The_quantile_heads_quantiles_are_in_order_whatever_the_network_gives()
    {
        (var random, var examples) = (new Random(2), new Examples(StepColumns.Count, 200));
        Array.Fill(examples.Values, 1);

        float[][] rows = new QuantileHead(0.4f, 1).Read(
            [.. Enumerable.Range(0, 1600).Select(_ => 5 * (float)random.NextNormal())],
            examples
        );

        Assert.All(Enumerable.Range(0, 200).Select(i => rows[1..].Select(row => row[i])), quantiles =>
            Assert.Equal(quantiles.Order(), quantiles)
        );
    }
}
