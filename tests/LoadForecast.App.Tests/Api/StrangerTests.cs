namespace LoadForecast.App.Tests.Api;

/// <summary>It has a server of its own, since it uses up this machine's allowance.</summary>
public class StrangerTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task Calls_without_a_valid_key_are_limited_and_do_not_lock_a_valid_one_out()
    {
        Client admin = await server.NewTenantAsync();
        var stranger = new Client(server.Url, null);
        int refused = 0;
        while ((await stranger.SendAsync("GET /portfolios")).Status == 401 && refused++ < 10 * Server.RequestsPerMinute) { }

        Assert.InRange(refused, Server.RequestsPerMinute, 10 * Server.RequestsPerMinute);
        Assert.Equal(429, (await new Client(server.Url, "lf_wrong").SendAsync("GET /portfolios")).Status);
        Assert.Equal(200, (await admin.SendAsync("GET /portfolios")).Status);
    }
}
