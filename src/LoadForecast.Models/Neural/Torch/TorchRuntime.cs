using System.Runtime.InteropServices;
using LoadForecast.Core;
using TorchSharp;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>Loads libtorch on first use, and knows the device that this process trains on.</summary>
internal static class TorchRuntime
{
    private const string Library = "LibTorchSharp";

    private static readonly Lazy<string?> Fault = new(Load);

    /// <summary>Why libtorch does not load, or null if it does.</summary>
    public static string? LoadFault => Fault.Value;

    public static torch.Device Device => DeviceOf(TrainingDevice.Gpu);

    /// <param name="gpu">Null for the CPU.</param>
    public static torch.Device DeviceOf(int? gpu) =>
        LoadFault is { } fault ? throw new InputException($"{fault} Set engine=kernel, which needs no libtorch.")
        : gpu is { } index ? new torch.Device(DeviceType.CUDA, index)
        : torch.CPU;

    /// <summary>
    /// Why a device cannot train, or null if it can. A GPU that is too old for the build is listed like any other, and fails only
    /// when it is used. One step of an LSTM needs libtorch's own kernels, cuBLAS and cuDNN.
    /// </summary>
    public static string? FaultOf(Func<torch.Device> open)
    {
        try
        {
            using DisposeScope scope = torch.NewDisposeScope();
            torch.Device device = open();
            using var lstm = torch.nn.LSTM(2, 2, device: device);
            _ = lstm.call(torch.ones([1, 1, 2], device: device)).Item1.sum().item<float>();
            return null;
        }
        catch (Exception fault) when (fault is ExternalException or InvalidOperationException or NotSupportedException)
        {
            return FirstLine(fault);
        }
    }

    private static string? Load()
    {
        try
        {
            // One thread per trainer and a trainer per core is faster than letting each operation spread over the cores.
            torch.set_num_threads(1);
            return null;
        }
        catch (Exception cause) when (cause is TypeInitializationException or NotSupportedException or DllNotFoundException)
        {
            return $"libtorch does not load ({LoadersReason() ?? FirstLine(cause)}). "
                + "A build has it with TorchBackend=cpu or cuda, except for Linux on ARM and macOS on x64.";
        }
    }

    // Whatever went wrong, TorchSharp says that libtorch is not referenced.
    private static string? LoadersReason()
    {
        try
        {
            NativeLibrary.Load(Library, typeof(torch).Assembly, searchPath: null);
            return null;
        }
        catch (DllNotFoundException fault)
        {
            return fault.Reason(Library);
        }
    }

    // libtorch's messages go on with a C++ stack trace.
    private static string FirstLine(Exception fault) => fault.GetBaseException().Message.Split('\n')[0].Trim().TrimEnd('.');
}
