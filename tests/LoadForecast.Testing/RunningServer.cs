using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace LoadForecast.Testing;

/// <summary><c>loadforecast serve</c> as a process of its own, on a loopback port.</summary>
public sealed class RunningServer : IAsyncDisposable
{
    private readonly Process _process;
    private readonly Task<string> _log;

    private RunningServer(Process process) => (_process, _log) = (process, process.StandardError.ReadToEndAsync());

    public string Url { get; private set; } = "";

    /// <summary>As it was printed, if it was.</summary>
    public string? SetUpLink { get; private set; }

    public int ProcessId => _process.Id;

    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <param name="within">A command that is given the server's, and turns into it.</param>
    public static async Task<RunningServer> StartAsync(
        TempFolder home,
        string settings = "{}",
        int port = 0,
        string[]? within = null
    )
    {
        home.Write("appsettings.json", settings);
        string[] command =
        [
            .. within ?? [],
            Processes.LoadForecast,
            "serve",
            "--urls",
            $"http://127.0.0.1:{port}",
            "--home",
            home.Root,
        ];
        var server = new RunningServer(Processes.Start(command[0], command[1..]));
        using var patience = new CancellationTokenSource(Processes.Patience);
        await using CancellationTokenRegistration hung = patience.Token.Register(server._process.Kill);
        while (await server._process.StandardOutput.ReadLineAsync() is { } line)
        {
            switch (line.Split(' '))
            {
                case ["LoadForecast", "is", "running", "at", var url]:
                    server.Url = url;
                    break;
                case ["Make", .., var link]:
                    server.SetUpLink = link;
                    break;
                case [.., "stop."]:
                    return server;
            }
        }

        throw new InvalidOperationException($"The server did not start: {await server._log}");
    }

    /// <summary>Returns all that it has logged.</summary>
    public async Task<string> StopAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        return await _log;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _process.Dispose();
    }
}
