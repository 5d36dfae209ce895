using System.Runtime.InteropServices;
using TorchSharp;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>What is found of a machine's NVIDIA GPUs.</summary>
/// <param name="Count">Those that libtorch lists.</param>
/// <param name="WhyNone">Set if there is a driver, and yet none is listed.</param>
/// <param name="FaultOf">Tries the GPU of a number, and gives null if it works.</param>
internal sealed partial record Cuda(int Count, string? WhyNone, Func<int, string?> FaultOf)
{
    private static readonly Lazy<Cuda> Found = new(Find);

    public static Cuda Here => Found.Value;

    /// <summary>Without a fixed workspace for cuBLAS, cuDNN's recurrent layers do not repeat from a seed. It is read once, at the first use.</summary>
    internal static void FixWorkspace()
    {
        const string Name = "CUBLAS_WORKSPACE_CONFIG";
        string value = Environment.GetEnvironmentVariable(Name) ?? ":4096:2";
        Environment.SetEnvironmentVariable(Name, value);

        // There .NET changes only a copy of the environment, which native code does not see.
        if (OperatingSystem.IsLinux())
        {
            _ = SetVariable(Name, value, overwrite: 0);
        }
    }

    private static Cuda Find()
    {
        // Asking libtorch would load half a gigabyte just to hear "no" on a machine without NVIDIA's driver.
        if (!NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out _))
        {
            return new Cuda(0, WhyNone: null, Try);
        }

        FixWorkspace();
        return TorchRuntime.LoadFault is { } fault ? new Cuda(0, fault, Try)
            : torch.cuda.device_count() is > 0 and var count ? new Cuda(count, WhyNone: null, Try)
            : new Cuda(
                0,
                "libtorch finds no GPU. That needs a build with TorchBackend=cuda, and a driver as new as its CUDA.",
                Try
            );
    }

    private static string? Try(int gpu) => TorchRuntime.FaultOf(() => new torch.Device(DeviceType.CUDA, gpu));

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);
}
