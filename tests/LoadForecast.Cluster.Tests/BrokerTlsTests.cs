using System.Text.Json;

namespace LoadForecast.Cluster.Tests;

public sealed class BrokerTlsTests : IAsyncDisposable
{
    private readonly TempFolder _home = new();
    private readonly PrivateAuthority _authority = new();
    private readonly LocalCluster _cluster = new();
    private readonly int _port = RunningServer.FreePort();

    [Theory]
    [InlineData("tlsv1.3")]
    [InlineData("tlsv1.2")]
    public async Task Jobs_go_through_a_broker_that_speaks_one_version_of_TLS_if_its_certificate_holds(string version)
    {
        Prerequisites.ClusterPackages();
        await StartBrokerAsync(version);

        Assert.Contains("certificate", await RefusalAsync("localhost", within: null));
        Assert.Contains("certificate", await RefusalAsync("127.0.0.1", _authority.Trusting));

        await using RunningServer server = await ServeAsync("localhost", _authority.Trusting);
        Client client = await Client.OfNewTenantAsync(server.Url, _home.Root);
        Answer import = await client.UploadAsync(await client.NewPortfolioAsync(), Synthetic.Homes(2, 3).ToCsv());
        Assert.Equal("succeeded", import["state"]);
    }

    public async ValueTask DisposeAsync()
    {
        await _cluster.DisposeAsync();
        _authority.Dispose();
        _home.Dispose();
    }

    private Task StartBrokerAsync(string version)
    {
        string certificate = _authority.Certify("localhost");
        string settings = _home.Write(
            "tls.conf",
            $"""
            listeners.ssl.1 = 127.0.0.1:{_port}
            ssl_options.certfile = {certificate}
            ssl_options.keyfile = {certificate}
            ssl_options.versions.1 = {version}

            """
        );
        _cluster.Variables.Add($"RABBITMQ_CONFIG_FILES={settings}");
        return _cluster.DoAsync("start broker");
    }

    private Task<RunningServer> ServeAsync(string host, string[]? within)
    {
        var broker = new
        {
            Url = $"amqps://{host}:{_port}",
            User = "loadforecast",
            _cluster.Password,
        };
        return RunningServer.StartAsync(_home, JsonSerializer.Serialize(new { Broker = broker }), within: within);
    }

    private async Task<string> RefusalAsync(string host, string[]? within) =>
        (
            await Assert.ThrowsAsync<InvalidOperationException>(async () => await (await ServeAsync(host, within)).DisposeAsync())
        ).Message;
}
