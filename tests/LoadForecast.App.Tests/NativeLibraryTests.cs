using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace LoadForecast.App.Tests;

/// <summary>The executable on a machine where a library does not load. An empty file, found first, takes that library's place.</summary>
public sealed class NativeLibraryTests : IDisposable
{
    private const string OpenMp = "libgomp.so.1",
        TorchCore = "libc10.so";

    private readonly TempFolder _folder = new();

    public NativeLibraryTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "It relies on Linux's loader.");

    [Fact]
    public async Task Auto_forecasts_without_LightGBM_and_says_so()
    {
        Outcome outcome = await ForecastAsync(OpenMp, "auto", "budget_minutes=0.01");

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Contains("Boosted trees were not tried. LightGBM does not load", outcome.Errors);
        Assert.Equal(1 + (3 * 24), outcome.Output.Trim().Split('\n').Length); // Two meters and their total.
        Assert.DoesNotContain("NaN", outcome.Output);
    }

    [Theory]
    [InlineData(OpenMp, "gbm", "trees=5", "choose auto")]
    [InlineData(TorchCore, "quantile-net", "engine=torch", "Set engine=kernel")]
    public async Task A_model_that_needs_the_library_gives_the_loaders_reason_and_a_remedy(
        string library,
        string model,
        string setting,
        string remedy
    )
    {
        Outcome outcome = await ForecastAsync(library, model, setting);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"{library}: file too short", outcome.Errors);
        Assert.Contains(remedy, outcome.Errors);
    }

    [Fact]
    public async Task A_worker_with_a_GPUs_driver_says_why_it_cannot_use_it()
    {
        AddDriver();
        _folder.Write(TorchCore, "");
        string[] within = ["/usr/bin/env", $"LD_LIBRARY_PATH={_folder.Root}"];

        await using (RunningServer server = await RunningServer.StartAsync(_folder, within: within))
        {
            Assert.Matches($"Networks train on the CPU.*{TorchCore}: file too short", await server.StopAsync());
        }

        Exception refusal = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            RunningServer.StartAsync(_folder, """{ "Worker": { "Device": "cuda:0" } }""", within: within)
        );
        Assert.Matches($"Worker:Device is cuda:0, but.*{TorchCore}: file too short", refusal.Message);
    }

    [Theory]
    [InlineData("epochs=1", true)]
    [InlineData("engine=kernel", false)]
    public async Task So_does_the_command_line_if_a_model_would_have_used_it(string setting, bool warns)
    {
        AddDriver();

        Outcome outcome = await ForecastAsync(TorchCore, "quantile-net", setting);

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Equal(warns, Regex.IsMatch(outcome.Errors, $"warning: Networks train on the CPU.*{TorchCore}: file too short"));
    }

    public void Dispose() => _folder.Dispose();

    // Any library that loads will do.
    private void AddDriver() =>
        File.Copy(
            Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "libSystem.IO.Compression.Native.so"),
            _folder.PathOf("libcuda.so.1")
        );

    private Task<Outcome> ForecastAsync(string broken, string model, string setting)
    {
        _folder.Write(broken, "");
        return Processes.RunAsync(
            "/usr/bin/env",
            $"LD_LIBRARY_PATH={_folder.Root}",
            Processes.LoadForecast,
            "forecast",
            _folder.Write("homes.csv", Synthetic.Homes(2, 35).ToCsv()),
            "--model",
            model,
            "--set",
            setting
        );
    }
}
