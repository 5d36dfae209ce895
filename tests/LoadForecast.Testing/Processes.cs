using System.Diagnostics;

namespace LoadForecast.Testing;

public sealed record Outcome(int ExitCode, string Output, string Errors);

public static class Processes
{
    /// <summary>How long a wait may last before it counts as hung. A slow machine that runs other tests too needs this much.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(6);

    /// <summary>The folder with the solution file.</summary>
    public static string Repository { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../.."));

    /// <summary>The executable, as built in the same configuration as the running tests.</summary>
    public static string LoadForecast { get; } =
        Path.Combine(
            Repository,
            "src/LoadForecast.App/bin",
            Path.GetRelativePath(Path.Combine(AppContext.BaseDirectory, "../.."), AppContext.BaseDirectory),
            OperatingSystem.IsWindows() ? "loadforecast.exe" : "loadforecast"
        );

    public static Process Start(string program, IEnumerable<string> arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    public static async Task UntilAsync(Func<Task<bool>> condition)
    {
        using var hung = new CancellationTokenSource(Patience);
        while (!await condition())
        {
            await Task.Delay(50, hung.Token);
        }
    }

    public static async Task<Outcome> RunAsync(string program, params string[] arguments)
    {
        using Process process = Start(program, arguments);
        using var patience = new CancellationTokenSource(Patience);
        await using CancellationTokenRegistration hung = patience.Token.Register(process.Kill);
        string[] texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new Outcome(process.ExitCode, texts[0].ReplaceLineEndings("\n"), texts[1].ReplaceLineEndings("\n"));
    }
}
