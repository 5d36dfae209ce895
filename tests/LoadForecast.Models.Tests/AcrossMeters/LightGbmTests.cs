using System.Runtime.InteropServices;
using LoadForecast.Models.Families.Boosting;

namespace LoadForecast.Models.Tests.AcrossMeters;

public class LightGbmTests
{
    [Fact]
    public void On_ARM_the_advice_is_not_to_install_OpenMP()
    {
        string reason = Assert
            .Throws<DllNotFoundException>(() => NativeLibrary.Load("lib_absent", typeof(LightGbm).Assembly, null))
            .Reason("lib_absent");

        Assert.Contains("lib_absent", reason);
        Assert.DoesNotContain('\n', reason);
        Assert.Contains("libgomp1", LightGbm.Advice(Architecture.X64, reason));
        Assert.DoesNotContain("libgomp1", LightGbm.Advice(Architecture.Arm64, reason));
        Assert.Contains("x64 only, and this machine is Arm64", LightGbm.Advice(Architecture.Arm64, reason));
    }
}
