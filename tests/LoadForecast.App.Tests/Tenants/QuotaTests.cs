using LoadForecast.App.Tests.Api;
using LoadForecast.Platform.Quotas;

namespace LoadForecast.App.Tests.Tenants;

public class QuotaTests(Server server) : IClassFixture<Server>
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Meters_beyond_the_quota_are_refused_across_portfolios_while_known_ones_still_get_readings()
    {
        Client admin = await LimitedAsync(new Quota(Meters: 3));
        string portfolio = await admin.NewPortfolioAsync(),
            other = (await admin.DoAsync("POST /portfolios", "{'name': 'Other', 'timeZone': 'UTC'}"))["id"];
        string first = (await admin.UploadAsync(portfolio, Synthetic.Homes(2, 2).ToCsv()))["uploadId"];

        Answer refused = await admin.UploadAsync(other, Synthetic.Homes(2, 2).ToCsv());
        await SetAsync(admin, new Quota(Meters: 1));

        Assert.Contains("2 new meters, and you have 2 of the 3 that your quota allows", refused["error"]);
        Assert.Equal(Synthetic.Homes(2, 2).ToCsv(), (await admin.DoAsync($"GET /uploads/{refused["uploadId"]}/original")).Text);
        Assert.Empty(await server.QueryAsync($"SELECT Id FROM Segments WHERE PortfolioId = upper('{other}')"));
        Assert.Equal("succeeded", (await admin.UploadAsync(portfolio, Synthetic.Homes(2, 3).ToCsv()))["state"]);
        Assert.Contains(
            "later files could not be imported again",
            (await admin.SendAsync($"POST /uploads/{first}/undo"))["detail"]
        );
        Assert.Equal(1 + (2 * 3 * 24), (await admin.DoAsync($"GET /portfolios/{portfolio}/readings")).Text.Count('\n'));
    }

    [Fact]
    public async Task A_file_that_does_not_fit_leaves_nothing_behind_and_a_full_store_starts_no_run()
    {
        Client admin = await LimitedAsync(new Quota(Megabytes: 2));
        string portfolio = await admin.NewPortfolioAsync();
        var noise = new byte[3 << 20];
        new Random(1).NextBytes(noise);
        Task<Answer> SendNoiseAsync() =>
            admin.SendAsync($"POST /portfolios/{portfolio}/uploads", Client.Form(Convert.ToBase64String(noise)));
        async Task<long> BytesAsync() => (long)(await admin.DoAsync("GET /tenant")).Json["usage"]!["bytes"]!;
        long before = await BytesAsync();

        Assert.Contains("does not fit into what is left of your storage quota", (await SendNoiseAsync())["detail"]);
        Assert.Equal(before, await BytesAsync());

        await SetAsync(admin, new Quota(Megabytes: 10));
        Assert.Equal(202, (await SendNoiseAsync()).Status);
        await admin.UploadAsync(portfolio, Synthetic.Homes(2, 35).ToCsv());
        await SetAsync(admin, new Quota(Megabytes: 2));
        Assert.Contains(
            "storage quota of 2 MB is used up",
            (await admin.SendAsync($"POST /portfolios/{portfolio}/runs", "{'entries': [{'model': 'last-week'}]}"))["detail"]
        );
    }

    [Fact]
    public async Task Invitations_hold_seats_and_disabled_users_free_them()
    {
        Client admin = await LimitedAsync(new Quota(Users: 2));
        await admin.NewUserAsync("viewer");
        await admin.InviteAsync("second@seats.example", "viewer");
        await admin.InviteAsync("Second@seats.example", "analyst");
        string user = $"PATCH /users/{(await admin.DoAsync("GET /users")).Json["items"]![0]!["id"]}";

        Assert.Contains(
            "quota of 2 users is reached",
            (await admin.SendAsync("POST /invitations", "{'email': 'third@seats.example', 'role': 'viewer'}"))["detail"]
        );
        await admin.DoAsync(user, "{'isDisabled': true}");
        await admin.InviteAsync("third@seats.example", "viewer");
        Assert.Contains("quota of 2 users is reached", (await admin.SendAsync(user, "{'isDisabled': false}"))["detail"]);
    }

    [Fact]
    public async Task Jobs_take_turns_under_the_quota_and_wait_while_the_tenant_is_suspended()
    {
        Client admin = await LimitedAsync(new Quota(Jobs: 1));
        (Guid id, string portfolio) = (await admin.TenantIdAsync(), await admin.NewPortfolioAsync());
        await admin.UploadAsync(portfolio, Synthetic.Homes(4, 35).ToCsv());
        string run = (
            await admin.DoAsync(
                $"POST /portfolios/{portfolio}/runs",
                "{'entries': [{'model': 'gbm'}, {'model': 'last-week'}, {'model': 'week-mean'}]}"
            )
        )["id"];
        Task<List<string>> WaitingAsync() =>
            server.QueryAsync($"SELECT Id FROM Jobs WHERE TenantId = upper('{id}') AND State = 'Queued'");

        await server.Tenants.SetSuspendedAsync(Server.PlatformAdmin, id, true, Token);
        await server.IdleAsync();

        List<string> waiting = await WaitingAsync();
        Client neighbour = await server.NewTenantAsync();
        await neighbour.UploadAsync(await neighbour.NewPortfolioAsync(), Synthetic.Homes(2, 2).ToCsv());
        Assert.NotEmpty(waiting);
        Assert.Equal(waiting, await WaitingAsync());
        Answer refused = await admin.SendAsync($"GET /runs/{run}");
        Assert.Equal(401, refused.Status);
        Assert.Contains("suspended", refused["detail"]);

        await server.Tenants.SetSuspendedAsync(Server.PlatformAdmin, id, false, Token);
        Assert.Equal("succeeded", (await admin.FinishAsync($"/runs/{run}"))["state"]);
        Assert.Empty(
            await server.QueryAsync(
                $"SELECT a.Kind, b.Kind FROM Jobs a JOIN Jobs b USING (TenantId) WHERE TenantId = upper('{id}') AND a.Id <> b.Id AND a.StartedAt <= b.StartedAt AND b.StartedAt < a.FinishedAt"
            )
        );
    }

    private async Task<Client> LimitedAsync(Quota quota)
    {
        Client admin = await server.NewTenantAsync();
        await SetAsync(admin, quota);
        return admin;
    }

    private async Task SetAsync(Client admin, Quota quota) =>
        await server.Tenants.SetQuotaAsync(Server.PlatformAdmin, await admin.TenantIdAsync(), quota, Token);
}
