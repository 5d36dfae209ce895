using System.Text.Json.Nodes;

namespace LoadForecast.App.Tests.Api;

/// <summary>Walks the routes that the server itself lists, so a new one is covered without being named here.</summary>
public class EveryRouteTests(Server server) : IClassFixture<Server>
{
    private const string Meter = "synthetic-home-001";

    // A body must be well formed for a route to get as far as its guards.
    private static readonly Dictionary<string, string> Bodies = new()
    {
        ["POST /portfolios"] = "{'name': 'Another', 'timeZone': 'UTC'}",
        ["PATCH /portfolios/{id}"] = "{'holidayRegion': 'GB'}",
        ["POST /portfolios/{id}/groupings"] = "{'kind': 'random', 'size': 2}",
        ["PUT /groupings/{id}/name"] = "{'name': 'Pairs'}",
        ["POST /groupings/{id}/moves"] = "{'meterId': 'a', 'group': 'b'}",
        ["POST /portfolios/{id}/runs"] = "{'entries': [{'model': 'last-week'}]}",
        ["POST /portfolios/{id}/programmes"] = "{'name': 'Evenings', 'window': '17:00-20:00'}",
        ["PUT /programmes/{id}"] = "{'revision': 0, 'terms': {'name': 'Evenings', 'window': '17:00-19:00'}}",
        ["POST /programmes/{id}/decisions"] = $"{{'meterIds': ['{Meter}'], 'state': 'enrolled'}}",
        ["POST /programmes/{id}/notes"] = $"{{'meterId': '{Meter}', 'text': 'Called'}}",
        ["POST /programmes/{id}/events"] = "{'times': ['2024-02-08T17:00/20:00']}",
        ["POST /keys"] = "{'name': 'Another', 'role': 'viewer'}",
    };

    private static readonly string[] Roles = ["viewer", "account-manager", "analyst", "tenant-admin"];

    [Fact]
    public async Task Each_refuses_strangers_hides_other_tenants_and_gives_each_role_exactly_its_rights()
    {
        (Client admin, Client rival, var stranger) = (
            await server.NewTenantAsync(),
            await server.NewTenantAsync(),
            new Client(server.Url, null)
        );
        Dictionary<string, string> ids = await OneOfEachAsync(admin);
        Client[] staff = await Task.WhenAll(Roles.Select(admin.InRoleAsync));
        JsonObject paths = (await stranger.DoAsync("GET /../../openapi/v1.json")).Json["paths"]!.AsObject();
        string[] routes =
        [
            .. paths.SelectMany(
                path => path.Value!.AsObject(),
                (path, method) => $"{method.Key.ToUpperInvariant()} {path.Key["/api/v1".Length..]}"
            ),
        ];
        Assert.Contains("POST /portfolios/{id}/uploads", routes);

        foreach (string route in routes)
        {
            string kind = route.Split('/')[1];
            bool reads = route.StartsWith("GET", StringComparison.Ordinal),
                hasId = route.Contains("{id}");
            async Task<(string, int)> StatusAsync(Client client, string id) =>
                (
                    route,
                    (
                        await client.SendAsync(
                            Filled(route, id, ids["events"]),
                            reads ? null : Bodies.GetValueOrDefault(route, "{}")
                        )
                    ).Status
                );
            string own = hasId ? ids[kind] : "";

            Assert.Equal((route, 401), await StatusAsync(stranger, own));
            Assert.Equal((route, 401), await StatusAsync(new Client(server.Url, $"{admin.Key}x"), own));
            if (hasId)
            {
                Assert.Equal((route, 404), await StatusAsync(rival, own));
            }

            foreach ((string role, Client client) in Roles.Zip(staff))
            {
                // A change that is allowed is aimed at nothing, so that what the other routes need stays there.
                (_, int status) = await StatusAsync(client, reads || !May(role, route) ? own : $"{Guid.NewGuid()}");
                int[] expected =
                    !May(role, route) ? [403]
                    : reads ? [200]
                    : hasId ? [404]
                    : [201, 400];
                Assert.True(expected.Contains(status), $"{route} gave the {role} {status}.");
            }
        }
    }

    private static bool May(string role, string route) =>
        role == "tenant-admin"
        || (
            !route.Contains("/keys")
            && (
                route.StartsWith("GET", StringComparison.Ordinal)
                || role == (route.Contains("/programmes") || route.Contains("/events") ? "account-manager" : "analyst")
            )
        );

    private static string Filled(string route, string id, string eventId) =>
        route
            .Replace("{id}", id)
            .Replace("{eventId}", eventId)
            .Replace("{file}", route.Contains("/events") ? "customers.csv" : "totals.csv")
            .Replace("/history", $"/history?meter={Meter}");

    private static async Task<Dictionary<string, string>> OneOfEachAsync(Client admin)
    {
        string portfolio = await admin.NewPortfolioAsync();
        async Task<Answer> PostAsync(string route, string? id = null) =>
            await admin.DoAsync(route.Replace("{id}", id ?? portfolio), Bodies[route]);
        Answer import = await admin.UploadAsync(portfolio, Synthetic.Homes(4, 35).ToCsv());
        Answer grouping = await admin.FinishAsync($"/groupings/{(await PostAsync("POST /portfolios/{id}/groupings"))["id"]}");
        Answer run = await admin.FinishAsync($"/runs/{(await PostAsync("POST /portfolios/{id}/runs"))["id"]}");
        Answer refit = await admin.FinishAsync(
            $"/refits/{(await admin.DoAsync($"POST /versions/{run.Json["entries"]![0]!["versionId"]}/promote"))["id"]}"
        );
        Answer forecast = await admin.FinishAsync(
            $"/jobs/{(await admin.DoAsync($"POST /deployments/{refit["deploymentId"]}/forecasts"))["jobId"]}"
        );
        string programme = (
            await admin.FinishAsync($"/programmes/{(await PostAsync("POST /portfolios/{id}/programmes"))["id"]}")
        )["id"];
        await PostAsync("POST /programmes/{id}/decisions", programme);
        await PostAsync("POST /programmes/{id}/events", programme);
        JsonNode called;
        while (
            $"{(called = (await admin.DoAsync($"GET /programmes/{programme}/events")).Json["items"]![0]!)["state"]}"
                is "queued"
                    or "running"
        )
        {
            await Task.Delay(200, TestContext.Current.CancellationToken);
        }

        return new()
        {
            ["programmes"] = programme,
            ["events"] = $"{called["id"]}",
            ["portfolios"] = portfolio,
            ["uploads"] = import["uploadId"],
            ["jobs"] = import["id"],
            ["groupings"] = grouping["id"],
            ["runs"] = run["id"],
            ["versions"] = refit["versionId"],
            ["refits"] = refit["id"],
            ["deployments"] = refit["deploymentId"],
            ["forecasts"] = forecast["id"],
            ["keys"] = (await PostAsync("POST /keys"))["id"],
        };
    }
}
