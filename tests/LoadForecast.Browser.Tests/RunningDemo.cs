using System.Diagnostics;

namespace LoadForecast.Browser.Tests;

/// <summary><c>loadforecast demo</c> as a process of its own, on a free loopback port.</summary>
public sealed class RunningDemo : IAsyncDisposable
{
    private readonly Process _process;

    private RunningDemo(Process process) => _process = process;

    public string Url { get; private set; } = "";

    /// <summary>As the demo printed them, by email.</summary>
    public Dictionary<string, string> Passwords { get; } = [];

    public static async Task<RunningDemo> StartAsync(string home, params string[] options)
    {
        var demo = new RunningDemo(
            Processes.Start(Processes.LoadForecast, ["demo", "--urls", "http://127.0.0.1:0", "--home", home, .. options])
        );
        Task<string> errors = demo._process.StandardError.ReadToEndAsync();
        while (await demo._process.StandardOutput.ReadLineAsync() is { } line)
        {
            switch (line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                case ["LoadForecast", "is", "running", "at", var url]:
                    demo.Url = url;
                    break;
                case [var email, var password, ..] when email.Contains('@'):
                    demo.Passwords[email] = password;
                    break;
                case ["Sign", "in", ..]:
                    return demo;
            }
        }

        throw new InvalidOperationException($"The demo did not start: {await errors}");
    }

    /// <summary>Waits until it has trained its first models. Until then, a test's own jobs would queue behind those.</summary>
    public async Task LoadedAsync()
    {
        using var hung = new CancellationTokenSource(3 * Processes.Patience);
        Assert.StartsWith("The sample tenants are ready.", await _process.StandardOutput.ReadLineAsync(hung.Token));
    }

    /// <summary>Kills it without warning, as a power cut would.</summary>
    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }
}
