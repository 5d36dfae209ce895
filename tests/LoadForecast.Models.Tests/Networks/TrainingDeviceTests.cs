using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Torch;
using TorchSharp;

namespace LoadForecast.Models.Tests.Networks;

public class TrainingDeviceTests
{
    private const string TooOld = "CUDA error: no kernel image is available for execution on the device";

    [Theory]
    [InlineData("auto", 0, null)]
    [InlineData("auto", 2, 0)]
    [InlineData("cpu", 2, null)]
    [InlineData("cuda:1", 2, 1)]
    public void A_setting_chooses_among_the_GPUs(string setting, int gpus, int? chosen) =>
        Assert.Equal(new TrainingDevice.Choice(chosen), TrainingDevice.Choose(setting, () => Working(gpus)));

    [Fact]
    public void A_GPU_that_fails_its_trial_is_passed_over_and_the_reason_is_given()
    {
        var cuda = new Cuda(Count: 2, WhyNone: null, gpu => gpu == 0 ? TooOld : null);

        TrainingDevice.Choice alone = TrainingDevice.Choose("auto", () => cuda with { Count = 1 });

        Assert.Null(alone.Gpu);
        Assert.Contains(TooOld, alone.Warning);
        Assert.Equal(new TrainingDevice.Choice(1), TrainingDevice.Choose("auto", () => cuda));
        Assert.Contains(TooOld, Assert.Throws<InputException>(() => TrainingDevice.Choose("cuda:0", () => cuda)).Message);
    }

    [Fact]
    public void The_trial_passes_on_a_device_that_works_and_gives_one_line_on_any_other()
    {
        Assert.Null(TorchRuntime.FaultOf(() => TorchRuntime.Device));

        // META holds no values, so an operation fails there, as it does on a GPU that is too old.
        Assert.Matches(@"\A.+\z", TorchRuntime.FaultOf(() => torch.META));
        Assert.Matches(@"\A.+\z", Cuda.Here.FaultOf(99));
    }

    [Theory]
    [InlineData("cuda:0", 0, "no CUDA device")]
    [InlineData("cuda:2", 2, "The last device here is cuda:1")]
    [InlineData("cuda:-1", 2, "Give auto, cpu or cuda:N")]
    [InlineData("gpu", 2, "Give auto, cpu or cuda:N")]
    public void One_that_cannot_be_met_is_refused(string setting, int gpus, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => TrainingDevice.Choose(setting, () => Working(gpus))).Message
        );

    [Theory]
    [InlineData("lstm", "units=128", 600, true)]
    [InlineData("lstm", "units=128", 5, false)]
    [InlineData("lstm", "", 600, false)]
    [InlineData("lstm", "units=128 engine=kernel", 600, false)]
    [InlineData("quantile-net", "", 600, true)]
    [InlineData("resnet-plus", "", 600, false)]
    [InlineData("auto", "", 600, false)]
    [InlineData("auto", "engine=torch", 600, true)]
    [InlineData("gbm", "", 600, false)]
    public void Only_wide_networks_that_train_for_long_are_worth_a_GPU(
        string model,
        string settings,
        double seconds,
        bool isWorth
    ) =>
        Assert.Equal(
            isWorth,
            TrainingDevice.IsWorthGpu(
                Catalogue.All.Entry(model, model == "lstm" ? Horizon.Next : Horizon.Day, Synthetic.Settings(settings)),
                seconds
            )
        );

    [Theory]
    [InlineData("auto", true, 128, 1e13, 1)]
    [InlineData("torch", true, 128, 1e13, 1)]
    [InlineData("kernel", true, 128, 1e13, null)]
    [InlineData("torch", false, 128, 1e13, null)]
    [InlineData("auto", true, 20, 1e13, null)]
    [InlineData("auto", true, 128, 1e9, null)]
    public void A_fit_takes_a_GPU_only_if_it_may_and_is_worth_one(
        string engine,
        bool may,
        int units,
        double products,
        int? gpu
    ) =>
        Assert.Equal(
            gpu,
            TrainingDevice.GpuFor(
                Catalogue.All.Entry("lstm", Horizon.Next, Synthetic.Settings($"engine={engine}")).Options,
                new Work { MayUseGpu = may }.Part(0, 1),
                new TrainingSize(units, products),
                () => 1
            )
        );

    private static Cuda Working(int gpus) => new(gpus, WhyNone: null, _ => null);
}
