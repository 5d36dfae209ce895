using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Neural.Torch;

namespace LoadForecast.Models.Tests.Networks;

/// <summary>That training on TorchSharp repeats from a seed.</summary>
public class RepeatabilityTests
{
    [Theory]
    [InlineData("quantile-net")]
    [InlineData("lstm")]
    public void Two_fits_on_this_machines_device_give_the_same_forecasts(string model)
    {
        float[] Forecasts() =>
            Trial.Numbers(Trial.Quick($"{model} engine=torch", Synthetic.Homes(2, 35), new ForecastSpec(Horizon.Next)).Forecasts);

        Assert.Equal(Forecasts(), Forecasts());
    }

    // From PyTorch's list under use_deterministic_algorithms, a switch that TorchSharp does not pass on.
    [Fact]
    public void No_operation_is_called_that_adds_in_any_order_on_a_GPU()
    {
        using var file = new PEReader(File.OpenRead(typeof(Catalogue).Assembly.Location));
        MetadataReader metadata = file.GetMetadataReader();
        string[] called =
        [
            .. metadata.MemberReferences.Select(member =>
                metadata.GetString(metadata.GetMemberReference(member).Name).TrimEnd('_')
            ),
        ];

        Assert.Contains("matmul", called);
        Assert.Empty(
            called.Intersect("gather scatter_add index_add index_select index_copy repeat_interleave cumsum".Split(' '))
        );
    }

    [Fact]
    public void Native_code_sees_a_fixed_workspace_for_cuBLAS()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It asks Linux's C library.");

        Cuda.FixWorkspace();

        Assert.StartsWith(":", Marshal.PtrToStringUTF8(GetVariable("CUBLAS_WORKSPACE_CONFIG\0"u8.ToArray())));
    }

    [DllImport("libc", EntryPoint = "getenv")]
    private static extern nint GetVariable(byte[] name);
}
