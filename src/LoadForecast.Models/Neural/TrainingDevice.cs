using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Neural.Torch;

namespace LoadForecast.Models.Neural;

/// <summary>Where this process trains its networks. Forecasts are always made on the CPU.</summary>
public static class TrainingDevice
{
    private static string _setting = "auto";

    /// <summary>Null on the CPU.</summary>
    internal static int? Gpu => Choose(_setting, () => TorchRuntime.GpuCount);

    /// <summary>Takes <c>auto</c>, <c>cpu</c> or <c>cuda:N</c>, and returns one of the last two.</summary>
    public static string Use(string setting)
    {
        int? gpu = Choose(setting, () => TorchRuntime.GpuCount);
        _setting = setting;
        return gpu is null ? "cpu" : $"cuda:{gpu}";
    }

    /// <summary>Whether an entry should wait for a GPU, given one. <c>auto</c> is mostly trees and regressions, so it does only if told to.</summary>
    public static bool WantsGpu(Entry entry) =>
        entry.Model.Option(NetworkOptions.Engine.Name) is not null
        && entry.Options.Text(NetworkOptions.Engine) switch
        {
            "torch" => true,
            "kernel" => false,
            _ => entry.Model.Id != ModelCatalogue.Default,
        };

    internal static int? Choose(string setting, Func<int> gpus) =>
        setting.Split(':') switch
        {
            ["cpu"] => null,
            ["auto"] => gpus() > 0 ? 0 : null,
            ["cuda", var number] when int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out int index) =>
                index < gpus()
                    ? index
                    : throw new InputException(
                        gpus() == 0
                            ? $"Worker:Device is {setting}, but no CUDA device can be used. That needs NVIDIA's driver and a build with TorchBackend=cuda. Or set it to cpu or auto."
                            : $"Worker:Device is {setting}, but the last device here is cuda:{gpus() - 1}. Choose one that exists."
                    ),
            _ => throw new InputException(
                $"Worker:Device cannot be {InputException.Quote(setting)}. Give auto, cpu or cuda:N, such as cuda:0."
            ),
        };
}
