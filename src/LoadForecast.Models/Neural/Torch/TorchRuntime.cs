using System.Runtime.InteropServices;
using LoadForecast.Core;
using TorchSharp;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>Loads libtorch on first use, and knows the device that this process trains on.</summary>
internal static class TorchRuntime
{
    private static readonly Lazy<bool> Loaded = new(Load);

    // Asking libtorch would load half a gigabyte just to hear "no" on a machine without NVIDIA's driver.
    private static readonly Lazy<int> Gpus = new(() =>
        NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out _) && Loaded.Value
            ? torch.cuda.device_count()
            : 0
    );

    public static int GpuCount => Gpus.Value;

    public static bool HasCuda => TrainingDevice.Gpu is not null;

    public static torch.Device Device =>
        !Loaded.Value
            ? throw new InputException(
                "This build has no libtorch that loads here. Set engine=kernel, or build with TorchBackend=cpu or cuda."
            )
        : TrainingDevice.Gpu is { } index ? new torch.Device(DeviceType.CUDA, index)
        : torch.CPU;

    private static bool Load()
    {
        try
        {
            // One thread per trainer and a trainer per core is faster than letting each operation spread over the cores.
            torch.set_num_threads(1);
            return true;
        }
        catch (Exception cause) when (cause is TypeInitializationException or NotSupportedException or DllNotFoundException)
        {
            return false;
        }
    }
}
