using System.Net;
using System.Net.Sockets;
using Xunit;

namespace LoadForecast.Testing;

/// <summary>Drives <c>deploy/local-cluster</c>, in a folder and on ports of its own.</summary>
public sealed class LocalCluster : IAsyncDisposable
{
    private readonly TempFolder _home = new();
    private readonly int[] _ports = FreePorts();

    public string Program { get; init; } = Processes.LoadForecast;

    /// <summary>For the parts that are started from now on: "Worker__TrainingSlots=1".</summary>
    public List<string> Settings { get; } = [];

    /// <summary>Other variables for those parts: "NAME=value".</summary>
    public List<string> Variables { get; } = [];

    public string Home => _home.Root;

    public string Url => $"http://127.0.0.1:{_ports[0]}";

    public Uri BrokerUrl => new($"amqp://loadforecast:{Password}@127.0.0.1:{_ports[2]}");

    public string Password => File.ReadAllText(_home.PathOf("password"));

    public string DatabaseUrl(string name) => $"postgresql://loadforecast:{Password}@127.0.0.1:{_ports[1]}/{name}";

    public string ConnectionString(string name = "loadforecast") =>
        $"Host=127.0.0.1;Port={_ports[1]};Database={name};Username=loadforecast;Password={Password}";

    public string LogOf(string part) => File.ReadAllText(_home.PathOf($"{part}.log"));

    public string ProcessIdOf(string part) => File.ReadAllText(_home.PathOf($"{part}.pid")).Split(' ')[0];

    public async Task SignalAsync(string part, string signal) =>
        Assert.Equal(0, (await Processes.RunAsync("/bin/sh", "-c", $"kill -s {signal} {ProcessIdOf(part)}")).ExitCode);

    /// <param name="command">Such as "up 2" or "stop broker".</param>
    public async Task DoAsync(string command)
    {
        Outcome outcome = await Processes.RunAsync(
            "/usr/bin/env",
            [
                $"CLUSTER_HOME={Home}",
                $"CLUSTER_PROGRAM={Program}",
                $"CLUSTER_PORTS={string.Join(' ', _ports)}",
                .. Settings.Select(setting => $"LOADFORECAST_{setting}"),
                .. Variables,
                Path.Combine(Processes.Repository, "deploy/local-cluster"),
                .. command.Split(' '),
            ]
        );
        Assert.True(outcome.ExitCode == 0, $"local-cluster {command}: {outcome.Errors}");
    }

    public Task<Client> NewTenantAsync() => Client.OfNewTenantAsync(Url, Home, Program);

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(_home.PathOf("password")))
        {
            await DoAsync("down");
        }

        _home.Dispose();
    }

    // Below the range that the system hands out, so that no other socket takes one while its part restarts.
    private static int[] FreePorts() => [.. Enumerable.Range(20_000, 10_000).Shuffle().Where(IsFree).Take(5)];

    private static bool IsFree(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
