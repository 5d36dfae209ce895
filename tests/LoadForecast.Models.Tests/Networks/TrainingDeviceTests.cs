using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Tests.Networks;

public class TrainingDeviceTests
{
    [Theory]
    [InlineData("auto", 0, null)]
    [InlineData("auto", 2, 0)]
    [InlineData("cpu", 2, null)]
    [InlineData("cuda:1", 2, 1)]
    public void A_setting_chooses_among_the_GPUs(string setting, int gpus, int? chosen) =>
        Assert.Equal(chosen, TrainingDevice.Choose(setting, () => gpus));

    [Theory]
    [InlineData("cuda:0", 0, "no CUDA device")]
    [InlineData("cuda:2", 2, "the last device here is cuda:1")]
    [InlineData("cuda:-1", 2, "Give auto, cpu or cuda:N")]
    [InlineData("gpu", 2, "Give auto, cpu or cuda:N")]
    public void One_that_cannot_be_met_is_refused(string setting, int gpus, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => TrainingDevice.Choose(setting, () => gpus)).Message);

    [Theory]
    [InlineData("lstm", "", true)]
    [InlineData("auto", "", false)]
    [InlineData("auto", "engine=torch", true)]
    [InlineData("lstm", "engine=kernel", false)]
    [InlineData("gbm", "", false)]
    public void Only_networks_ask_for_a_GPU(string model, string settings, bool asks) =>
        Assert.Equal(asks, TrainingDevice.WantsGpu(Catalogue.All.Entry(model, Horizon.Next, Synthetic.Settings(settings))));
}
