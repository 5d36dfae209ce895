using System.Text.Json.Nodes;

namespace LoadForecast.App.Tests.Api;

public class EditTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task An_edit_that_names_an_outdated_etag_is_refused_and_one_that_names_none_is_not()
    {
        Client admin = await server.NewTenantAsync();
        Dictionary<string, string> ids = await Stock.OneOfEachAsync(admin);
        string PathOf(string kind) => $"/{kind}/{ids[kind]}";
        (string portfolio, string grouping, string programme) = (PathOf("portfolios"), PathOf("groupings"), PathOf("programmes"));
        await admin.DoAsync($"POST {PathOf("deployments")}/stop");
        JsonNode groups = (await admin.DoAsync($"GET {grouping}")).Json["groups"]!;
        string Move(int to) => $"{{'meterId': '{groups[0]!["meters"]![0]}', 'group': '{groups[to]!["name"]}'}}";
        string Decide(string state) => $"{{'meterIds': ['{Stock.Meter}'], 'state': '{state}'}}";
        async Task<string> ETagAsync(string path) =>
            path.Contains('?')
                ? (string)(await admin.DoAsync($"GET {path}")).Json["items"]![0]!["etag"]!
                : await admin.ETagAsync(path);

        foreach (
            (string read, string edit, string theirs, string mine) in new[]
            {
                (portfolio, $"PATCH {portfolio}", "{'name': 'A'}", "{'name': 'B'}"),
                (portfolio, $"PATCH {portfolio}", "{'holidayRegion': 'GB'}", "{'holidayRegion': 'FR'}"),
                (portfolio, $"PATCH {portfolio}", "{'gateClosure': '09:00'}", "{'gateClosure': ''}"),
                ($"{portfolio}/retention", $"PUT {portfolio}/retention", "{'runDays': 30}", "{'artifactDays': 9}"),
                (
                    $"{portfolio}/deployments?",
                    $"PUT {PathOf("deployments")}/settings",
                    "{'forecastAt': '09:30'}",
                    "{'trialDays': 9}"
                ),
                (PathOf("runs"), $"PATCH {PathOf("runs")}", "{'name': 'A'}", "{'name': 'B'}"),
                (grouping, $"PUT {grouping}/name", "{'name': 'A'}", "{'name': 'B'}"),
                (grouping, $"POST {grouping}/moves", Move(1), Move(0)),
                (
                    $"{programme}/candidates?search={Stock.Meter}",
                    $"POST {programme}/decisions",
                    Decide("contacted"),
                    Decide("new")
                ),
                (PathOf("recordings"), $"PUT {PathOf("recordings")}/settings", "{'window': 40}", "{'window': 50}"),
                (portfolio, $"PATCH {portfolio}", "{'channel': 'net'}", "{'channel': 'import'}"),
            }
        )
        {
            await server.IdleAsync();
            string seen = await ETagAsync(read);
            await admin.DoAsync(edit, theirs);
            string now = await ETagAsync(read);

            Answer refused = await admin.SendAsync(edit, mine, ifMatch: seen);
            Assert.Equal((mine, 412, now), (mine, refused.Status, await ETagAsync(read)));
            Assert.StartsWith("Someone else has just", refused["detail"]);
            await server.IdleAsync();
            Answer saved = await admin.SendAsync(edit, mine, ifMatch: now);
            Assert.True(saved.Status < 300, saved.Text);
            Assert.NotEqual(now, await ETagAsync(read));
        }

        Assert.Equal(
            ("B", "B"),
            ((await admin.DoAsync($"GET {portfolio}"))["name"], (await admin.DoAsync($"GET {PathOf("runs")}"))["name"])
        );
    }

    [Fact]
    public async Task A_decision_without_a_precondition_undoes_nobody_elses()
    {
        Client ann = await server.NewTenantAsync(),
            program = await ann.InRoleAsync("account-manager");
        string portfolio = await ann.NewPortfolioAsync();
        await ann.UploadAsync(portfolio, Synthetic.Hourly(24 * 35, ("a", _ => 1), ("b", _ => 2)).ToCsv());
        await ann.NewUserAsync("account-manager", "owner@decisions.example");
        const string Create = "POST /portfolios/{id}/programmes";
        string programme = $"/programmes/{(await ann.DoAsync(Create.Replace("{id}", portfolio), Stock.Bodies[Create]))["id"]}";
        await ann.FinishAsync(programme);
        Task<Answer> DecideAsync(Client by, string change, string? ifMatch = null) =>
            by.SendAsync($"POST {programme}/decisions", $"{{'meterIds': ['b', 'a'], {change}}}", ifMatch: ifMatch);
        async Task<string[]> EachAsync(string field) =>
            [.. (await ann.DoAsync($"GET {programme}/candidates")).Json["items"]!.AsArray().Select(item => $"{item![field]}")];

        foreach (
            (Client by, string change, int status) in new[]
            {
                (ann, "'state': 'shortlisted', 'isPinned': true", 204),
                (program, "'state': 'new'", 409),
                (program, "'isPinned': false", 409),
                (program, "'state': 'contacted', 'owner': 'owner@decisions.example'", 204),
                (program, "'state': 'shortlisted'", 204),
                (ann, "'owner': ''", 409),
                (ann, "'state': 'rejected', 'reason': 'Medical equipment'", 204),
                (program, "'state': 'rejected', 'reason': 'Medical equipment'", 204),
                (program, "'owner': ''", 204),
                (program, "'state': 'enrolled'", 409),
            }
        )
        {
            Assert.Equal((change, status), (change, (await DecideAsync(by, change)).Status));
        }

        Assert.Matches(
            @"First key .* 'b': Rejected \(Medical equipment\).* If-Match",
            (await DecideAsync(program, "'state': 'new'"))["detail"]
        );
        Assert.Equal(["rejected", "rejected"], await EachAsync("state"));
        Assert.Equal(204, (await DecideAsync(program, "'state': 'enrolled'", string.Join(',', await EachAsync("etag")))).Status);
        Assert.Equal(204, (await DecideAsync(ann, "'state': 'new'", ifMatch: "*")).Status);
    }

    [Fact]
    public async Task A_portfolio_needs_a_free_name_and_a_change_to_another_setting_is_no_conflict()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = $"/portfolios/{await admin.NewPortfolioAsync()}",
            seen = await admin.ETagAsync(portfolio);
        await admin.DoAsync("POST /portfolios", "{'name': 'Shops', 'timeZone': 'UTC'}");
        await admin.DoAsync($"PATCH {portfolio}", "{'holidayRegion': 'GB'}");

        Assert.Contains(
            "already a portfolio named",
            (await admin.SendAsync($"PATCH {portfolio}", "{'name': 'SHOPS'}"))["detail"]
        );
        Assert.Equal("HOMES", (await admin.SendAsync($"PATCH {portfolio}", "{'name': 'HOMES'}", ifMatch: seen))["name"]);
    }

    [Fact]
    public async Task A_preview_is_not_imported_after_a_colleague_has_had_it_read_in_another_way()
    {
        Client admin = await server.NewTenantAsync();
        Answer sent = await admin.DoAsync(
            $"POST /portfolios/{await admin.NewPortfolioAsync()}/previews",
            Client.Form(Synthetic.Hourly(48, ("a", _ => 1)).ToCsv())
        );
        string upload = $"/uploads/{sent.Json["upload"]!["id"]}";
        await server.IdleAsync();
        string seen = await admin.ETagAsync(upload);
        await admin.DoAsync($"POST {upload}/read?unit=wh");
        await server.IdleAsync();

        Assert.Equal(412, (await admin.SendAsync($"POST {upload}/read", ifMatch: seen)).Status);
        Assert.Equal(412, (await admin.SendAsync($"POST {upload}/confirm", ifMatch: seen)).Status);
        Assert.Equal(202, (await admin.SendAsync($"POST {upload}/confirm", ifMatch: await admin.ETagAsync(upload))).Status);
    }

    [Fact]
    public async Task A_run_recommends_no_entry_that_is_worse_than_the_baseline_which_can_be_added()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = await admin.NewPortfolioAsync();
        await admin.UploadAsync(
            portfolio,
            Synthetic.Hourly(24 * 20, ("a", hour => 1 + (hour % 24) + (0.01f * (hour % 5)))).ToCsv()
        );
        string run =
            $"/runs/{(await admin.DoAsync($"POST /portfolios/{portfolio}/runs", "{'entries': [{'model': 'last-value'}]}"))["id"]}";

        Answer before = await admin.FinishAsync(run);
        await admin.DoAsync($"POST {run}/baseline");

        Assert.Equal(("0", "", "1"), (before["winner"], before["recommended"], (await admin.FinishAsync(run))["recommended"]));
    }
}
