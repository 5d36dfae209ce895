using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Neural.Torch;
using TorchSharp;

namespace LoadForecast.Models.Neural;

/// <summary>Where this process trains its networks. Forecasts are always made on the CPU.</summary>
public static class TrainingDevice
{
    // A shorter fit is over before a GPU has made up for its start. Neither limit has been measured on one.
    private const double LeastSeconds = 20;

    // Narrower layers leave a GPU waiting for its next operation, so that the kernel is faster however long they train.
    private const int LeastUnits = 64;

    private static Lazy<Choice> _chosen = new(() => Choose("auto", () => Cuda.Here));

    /// <summary><c>cpu</c> or <c>cuda:N</c>.</summary>
    public static string Name => Gpu is { } gpu ? $"cuda:{gpu}" : "cpu";

    /// <summary>Why <c>auto</c> fell back on the CPU, on a machine with NVIDIA's driver.</summary>
    public static string? Warning => _chosen.Value.Warning;

    /// <summary>Null on the CPU.</summary>
    internal static int? Gpu => _chosen.Value.Gpu;

    /// <summary>Takes <c>auto</c>, <c>cpu</c> or <c>cuda:N</c>. A GPU is tried before it is chosen.</summary>
    public static void Use(string setting) => _chosen = new(Choose(setting, () => Cuda.Here));

    /// <summary>Whether a job should wait for a GPU, given one. <c>auto</c> as a whole is much trees and regressions, so it does only if told to.</summary>
    /// <param name="cpuSeconds">What its fit is expected to take on one core.</param>
    public static bool IsWorthGpu(Entry entry, double cpuSeconds) =>
        CanUseGpu(entry)
        && (
            entry.Model.Id == ModelCatalogue.Default
                ? entry.Options.Get(NetworkOptions.Engine) == TrainingEngine.Torch && cpuSeconds >= LeastSeconds
                : entry.Options.Has(NetworkOptions.Units) && IsWorthGpu(entry.Options.Get(NetworkOptions.Units), cpuSeconds)
        );

    /// <summary>Whether an entry would use a GPU that is at hand.</summary>
    public static bool CanUseGpu(Entry entry) =>
        entry.Options.Has(NetworkOptions.Engine) && entry.Options.Get(NetworkOptions.Engine) != TrainingEngine.Kernel;

    /// <summary>The device on which TorchSharp trains a fit, or null if the kernel does.</summary>
    internal static torch.Device? ForTorch(ModelOptions options, Work work, TrainingSize size)
    {
        int? gpu = GpuFor(options, work, size, () => Gpu);
        return gpu is not null || options.Get(NetworkOptions.Engine) == TrainingEngine.Torch ? TorchRuntime.DeviceOf(gpu) : null;
    }

    // The GPU is looked for last, because that loads libtorch.
    internal static int? GpuFor(ModelOptions options, Work work, TrainingSize size, Func<int?> gpu) =>
        work.MayUseGpu && options.Get(NetworkOptions.Engine) != TrainingEngine.Kernel && IsWorthGpu(size.Units, size.CpuSeconds)
            ? gpu()
            : null;

    internal static Choice Choose(string setting, Func<Cuda> cuda) =>
        setting.Split(':') switch
        {
            ["cpu"] => new Choice(Gpu: null),
            ["auto"] => FirstThatWorks(cuda()),
            ["cuda", var number] when int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out int gpu) =>
                WhyNot(gpu, cuda()) is { } reason
                    ? throw new InputException(
                        $"Worker:Device is {setting}, but it cannot be used. {reason} Or set it to cpu or auto."
                    )
                    : new Choice(gpu),
            _ => throw new InputException(
                $"Worker:Device cannot be {InputException.Quote(setting)}. Give auto, cpu or cuda:N, such as cuda:0."
            ),
        };

    private static bool IsWorthGpu(int units, double cpuSeconds) => units >= LeastUnits && cpuSeconds >= LeastSeconds;

    private static Choice FirstThatWorks(Cuda cuda)
    {
        string? reason = cuda.WhyNone;
        for (int gpu = 0; gpu < cuda.Count; gpu++)
        {
            reason = WhyNot(gpu, cuda);
            if (reason is null)
            {
                return new Choice(gpu);
            }
        }

        return new Choice(Gpu: null, reason is null ? null : $"Networks train on the CPU. {reason}");
    }

    private static string? WhyNot(int gpu, Cuda cuda) =>
        cuda.Count == 0 ? cuda.WhyNone ?? "There is no CUDA device. Install NVIDIA's driver."
        : gpu >= cuda.Count ? $"The last device here is cuda:{cuda.Count - 1}. Choose one that exists."
        : cuda.FaultOf(gpu) is { } fault
            ? $"cuda:{gpu} failed a trial ({fault}). Use a GPU that this build's CUDA supports, and that has memory free."
        : null;

    internal sealed record Choice(int? Gpu, string? Warning = null);
}
