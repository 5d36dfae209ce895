using System.Text.Json.Nodes;

namespace LoadForecast.App.Tests.Api;

public class ConnectionTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task With_no_set_up_a_file_in_the_inbox_is_imported_and_a_locked_nomination_appears_in_the_outbox()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = await admin.NewPortfolioAsync();
        (string inbox, string outbox) = (server.Home.PathOf($"inbox/{portfolio}"), server.Home.PathOf($"outbox/{portfolio}"));
        await Processes.UntilAsync(() => Task.FromResult(Directory.Exists(inbox)));
        server.Home.Write($"inbox/{portfolio}/homes.csv", Synthetic.Homes(4, 35).ToCsv());
        await Processes.UntilAsync(async () =>
            (await admin.DoAsync($"GET /portfolios/{portfolio}/uploads")).Text.Contains("\"imported\"")
        );

        Answer run = await admin.FinishAsync(
            $"/runs/{(await admin.DoAsync($"POST /portfolios/{portfolio}/runs", "{'entries': [{'model': 'last-week'}]}"))["id"]}"
        );
        Answer refit = await admin.FinishAsync(
            $"/refits/{(await admin.DoAsync($"POST /versions/{run.Json["entries"]![0]!["versionId"]}/promote"))["id"]}"
        );
        await admin.DoAsync($"POST /deployments/{refit["deploymentId"]}/forecasts?day=2024-02-12");
        string[] Delivered() =>
            Directory.Exists(outbox) ? Directory.GetFiles(outbox, "homes-2024-02-12-locked-nomination-*.csv") : [];
        await Processes.UntilAsync(() => Task.FromResult(Delivered() is not []));

        Assert.Equal(
            (await admin.DoAsync($"GET /deployments/{refit["deploymentId"]}/nominations/2024-02-12/files/nomination.csv")).Text,
            await File.ReadAllTextAsync(Delivered().Single(), TestContext.Current.CancellationToken)
        );
        JsonArray both = (await admin.DoAsync($"GET /portfolios/{portfolio}/connections")).Json["items"]!.AsArray();
        Assert.Equal([$"inbox/{portfolio}", $"outbox/{portfolio}"], both.Select(each => $"{each!["folder"]}"));
        Assert.Contains("Collected homes.csv.", (await admin.DoAsync($"GET /connections/{both[0]!["id"]}/runs")).Text);
        Assert.Equal(400, (await admin.SendAsync($"DELETE /connections/{both[0]!["id"]}")).Status);
    }

    [Fact]
    public async Task A_webhooks_secret_is_given_once_and_by_default_it_cannot_reach_this_machine()
    {
        Client admin = await server.NewTenantAsync();
        using var own = new LoopbackHttp(_ => new(200));
        Answer made = await admin.DoAsync(
            $"POST /portfolios/{await admin.NewPortfolioAsync()}/connections",
            $"{{'kind': 'webhook', 'name': 'Desk', 'settings': {{'address': '{own.Url}/in?token=synthetic-token'}}}}"
        );
        string path = $"/connections/{made["id"]}";
        Assert.StartsWith("whsec_", made["signingSecret"]);
        Assert.StartsWith("The address leads to a private network.", (await admin.DoAsync($"POST {path}/test"))["message"]);
        Assert.Empty(own.Calls);

        (string seen, Answer read) = (await admin.ETagAsync(path), await admin.DoAsync($"GET {path}"));
        string change = $"{{'name': 'Renamed', 'settings': {read.Json["settings"]!.ToJsonString()}}}";
        Answer changed = await admin.SendAsync($"PUT {path}", change, ifMatch: seen);
        Assert.Equal((200, ""), (changed.Status, changed["signingSecret"]));
        Assert.Equal(412, (await admin.SendAsync($"PUT {path}", change, ifMatch: seen)).Status);
        await admin.DoAsync($"POST {path}/pause");
        Assert.Equal("true", (await admin.DoAsync($"GET {path}"))["isPaused"]);
        Assert.Empty(await server.RowsWithAsync(made["signingSecret"][6..]));
        Assert.Empty(await server.RowsWithAsync("synthetic-token"));
    }

    [Theory]
    [InlineData("'kind': 'weather', 'settings': {'places': [{'name': 'Leeds'}]}", "No weather service has been set up.")]
    [InlineData("'kind': 'email', 'settings': {'address': 'desk@one.example'}", "No mail server has been set up.")]
    [InlineData("'kind': 'outbox', 'settings': {'pattern': '*.csv'}", "This kind of connection has no setting pattern.")]
    [InlineData("'kind': 'inbox', 'settings': {'schedule': 'mornings'}", "The schedule cannot be 'mornings'.")]
    [InlineData("'kind': 'inbox', 'settings': {'schedule': '0 0 30 2 *'}", "The schedule cannot be")]
    [InlineData("'kind': 'outbox', 'settings': {'sends': ['alert']}", "Only a webhook takes alerts.")]
    [InlineData(
        "'kind': 'sftp-feed', 'settings': {'address': 'sftp://me:pw@files.example', 'user': 'me'}",
        "Everyone in your company can read the address"
    )]
    [InlineData("'kind': 'sftp-feed', 'settings': {'address': 'files.example', 'user': 'me'}", "Give the password")]
    [InlineData(
        "'kind': 'sftp-feed', 'settings': {'address': 'files.example', 'user': 'me'}, 'secret': '-----BEGIN RSA PRIVATE KEY-----'",
        "The private key cannot be read."
    )]
    [InlineData(
        "'kind': 's3-feed', 'settings': {'address': 'https://storage.example', 'user': 'me'}, 'secret': 'x'",
        "The address names no bucket."
    )]
    [InlineData("'kind': 'webhook', 'settings': {'address': 'file:///data'}", "That is not an address")]
    [InlineData(
        "'kind': 'webhook', 'settings': {'address': 'https://hooks.example'}, 'secret': 'short'",
        "A signing secret is whsec_"
    )]
    public async Task What_cannot_work_is_refused_with_its_cause(string body, string cause)
    {
        Client admin = await server.NewTenantAsync();
        Answer answer = await admin.SendAsync(
            $"POST /portfolios/{await admin.NewPortfolioAsync()}/connections",
            $"{{'name': 'New', {body}}}"
        );

        Assert.Equal(400, answer.Status);
        Assert.StartsWith(cause, answer["detail"]);
    }
}
