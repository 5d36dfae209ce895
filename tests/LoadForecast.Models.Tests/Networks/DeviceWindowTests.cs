using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Tests.Networks;

/// <summary>Windows that are cut and scored in tensors, against the kernel's in main memory.</summary>
public class DeviceWindowTests
{
    [Theory]
    [InlineData("lstm loss=mse")]
    [InlineData("lstm loss=rmse")]
    [InlineData("lstm loss=mape")]
    [InlineData("pooled-lstm loss=mae")]
    [InlineData("pooled-lstm loss=quantile")]
    [InlineData("rnn loss=mse")]
    public void Both_engines_learn_along_the_same_curve(string model)
    {
        var data = Synthetic
            .Homes(2, 21)
            .Changed(Synthetic.Monday.PlusDays(5), Synthetic.Monday.PlusDays(5), _ => float.NaN, meters: 1);
        double[] Curve(string engine) =>
            [
                .. Trial
                    .Quick($"{model} engine={engine}", data, new ForecastSpec(Horizon.Next))
                    .Forecaster.Groups[0]
                    .Model.LearningCurve.SelectMany(epoch => new double[] { epoch.Training, epoch.Validation!.Value }),
            ];

        Reference.AssertClose(Curve("kernel"), Curve("torch"), 1e-3);
    }
}
