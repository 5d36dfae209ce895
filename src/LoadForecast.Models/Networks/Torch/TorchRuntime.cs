using System.Runtime.InteropServices;
using LoadForecast.Core;
using TorchSharp;

namespace LoadForecast.Models.Networks.Torch;

/// <summary>Loads libtorch on first use, and finds the device to train on.</summary>
internal static class TorchRuntime
{
    private static readonly Lazy<torch.Device> BestDevice = new(Load);

    // Asking libtorch would load half a gigabyte just to hear "no" on a machine without NVIDIA's driver.
    private static readonly Lazy<bool> Cuda = new(() =>
        NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out _)
        && IsInstalled()
        && Device.type == DeviceType.CUDA
    );

    public static bool HasCuda => Cuda.Value;

    public static torch.Device Device => BestDevice.Value;

    private static bool IsInstalled()
    {
        try
        {
            _ = Device;
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static torch.Device Load()
    {
        try
        {
            // One thread per trainer and a trainer per core is faster than letting each operation spread over the cores.
            torch.set_num_threads(1);
            return torch.cuda.is_available() ? torch.CUDA : torch.CPU;
        }
        catch (Exception cause) when (cause is TypeInitializationException or NotSupportedException or DllNotFoundException)
        {
            throw new InputException(
                "This build has no libtorch that loads here. Set engine=kernel, or build with TorchBackend=cpu or cuda.",
                cause
            );
        }
    }
}
