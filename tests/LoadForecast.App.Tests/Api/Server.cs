using System.Diagnostics;
using System.Text.Json.Nodes;

namespace LoadForecast.App.Tests.Api;

/// <summary><c>loadforecast serve</c> as a process of its own, on a free loopback port.</summary>
public sealed class Server : IAsyncLifetime
{
    public const int RequestsPerMinute = 1500;

    private Process? _process;

    public TempFolder Home { get; } = new();

    public string Url { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        Home.Write("appsettings.json", $$"""{ "Api": { "RequestsPerMinute": {{RequestsPerMinute}} } }""");
        _process = Processes.Start(Processes.LoadForecast, ["serve", "--urls", "http://127.0.0.1:0", "--home", Home.Root]);
        Task<string> errors = _process.StandardError.ReadToEndAsync();
        Url = (await _process.StandardOutput.ReadLineAsync())?.Split(' ')[^1]
            ?? throw new InvalidOperationException(await errors);
    }

    /// <summary>With the key of a new tenant's admin.</summary>
    public async Task<Client> NewTenantAsync()
    {
        Outcome made = await Processes.RunAsync(
            Processes.LoadForecast,
            "admin",
            "create-tenant",
            $"{Guid.NewGuid()}",
            "--home",
            Home.Root
        );
        Assert.Equal((0, ""), (made.ExitCode, made.Errors));
        return new Client(Url, (string)JsonNode.Parse(made.Output)!["apiKey"]!);
    }

    public async ValueTask DisposeAsync()
    {
        _process!.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
        Home.Dispose();
    }
}
