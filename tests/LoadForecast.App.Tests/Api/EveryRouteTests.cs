using System.Text.Json.Nodes;

namespace LoadForecast.App.Tests.Api;

/// <summary>Walks the routes that the server itself lists, so a new one is covered without being named here.</summary>
public class EveryRouteTests(Server server) : IClassFixture<Server>
{
    // A body must be well formed for a route to get as far as its guards.
    private static readonly Dictionary<string, string> Bodies = new()
    {
        ["POST /portfolios"] = "{'name': 'Another', 'timeZone': 'UTC'}",
        ["PATCH /portfolios/{id}"] = "{'holidayRegion': 'GB'}",
        ["POST /portfolios/{id}/groupings"] = "{'kind': 'random', 'size': 2}",
        ["PUT /groupings/{id}/name"] = "{'name': 'Pairs'}",
        ["POST /groupings/{id}/moves"] = "{'meterId': 'a', 'group': 'b'}",
        ["POST /portfolios/{id}/runs"] = "{'entries': [{'model': 'last-week'}]}",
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
                            route.Replace("{id}", id).Replace("{file}", "totals.csv"),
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
        || (!route.Contains("/keys") && (route.StartsWith("GET", StringComparison.Ordinal) || role == "analyst"));

    private static async Task<Dictionary<string, string>> OneOfEachAsync(Client admin)
    {
        string portfolio = await admin.NewPortfolioAsync();
        async Task<Answer> PostAsync(string route) => await admin.DoAsync(route.Replace("{id}", portfolio), Bodies[route]);
        Answer import = await admin.UploadAsync(portfolio, Synthetic.Homes(4, 21).ToCsv());
        Answer grouping = await admin.FinishAsync($"/groupings/{(await PostAsync("POST /portfolios/{id}/groupings"))["id"]}");
        Answer run = await admin.FinishAsync($"/runs/{(await PostAsync("POST /portfolios/{id}/runs"))["id"]}");
        Answer refit = await admin.FinishAsync(
            $"/refits/{(await admin.DoAsync($"POST /versions/{run.Json["entries"]![0]!["versionId"]}/promote"))["id"]}"
        );
        Answer forecast = await admin.FinishAsync(
            $"/jobs/{(await admin.DoAsync($"POST /deployments/{refit["deploymentId"]}/forecasts"))["jobId"]}"
        );
        return new()
        {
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
