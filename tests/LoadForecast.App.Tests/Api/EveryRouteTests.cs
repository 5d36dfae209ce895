using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.App.Tests.Api;

/// <summary>Walks the routing table, so a new route or page is covered without being named here.</summary>
public class EveryRouteTests(Server server) : IClassFixture<Server>
{
    private const string Api = "/api/v1",
        Platform = "platform-admin";

    private static readonly string[] Roles = ["viewer", "account-manager", "analyst", "tenant-admin"];

    private static readonly string[] OpenToAll =
    [
        "GET /account/authenticator",
        "GET /api/reference/{documentName}",
        "GET /link",
        "GET /openapi/{documentName}.json",
        "GET /sign-in",
        "GET /sign-in/code",
        "GET /sign-in/forgotten",
        "GET /sign-in/from-provider",
    ];

    [Fact]
    public async Task Each_refuses_strangers_hides_other_tenants_and_gives_each_role_exactly_its_rights()
    {
        (Client admin, Client rival) = (await server.NewTenantAsync(), await server.NewTenantAsync());
        Dictionary<string, string> ids = await Stock.OneOfEachAsync(admin);
        ILookup<bool, string> routes = (await server.RoutingTableAsync())
            .Where(endpoint => !Regex.IsMatch(endpoint.RoutePattern.RawText!, @"^/?_|/scalar|favicon|\*\*rest"))
            .ToLookup(endpoint => endpoint.Metadata.GetMetadata<IAllowAnonymous>() is null, NameOf);
        Assert.Equal(OpenToAll, routes[false].Order(StringComparer.Ordinal));
        Assert.Superset(
            new HashSet<string> { $"POST {Api}/portfolios/{{id}}/uploads", "GET /runs/{id}", "GET /export.zip" },
            routes[true].ToHashSet()
        );

        await WalkApiAsync(
            [.. routes[true].Where(route => route.Contains(Api)).Select(route => route.Replace(Api, ""))],
            ids,
            admin,
            rival
        );
        await WalkPortalAsync(
            [.. routes[true].Where(route => !route.Contains(Api) && route != "POST /sign-out")],
            ids,
            admin,
            rival
        );
        await MixTenantsAsync(ids, admin, rival);
    }

    private static string NameOf(RouteEndpoint endpoint) =>
        $"{endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods[0]} {Regex.Replace(endpoint.RoutePattern.RawText!, @"\{(\w)(\w*)[^}]*\}", part => $"{{{part.Groups[1].Value.ToLowerInvariant()}{part.Groups[2]}}}")}";

    private static bool May(string role, string route) =>
        route.Split(' ', '/') switch
        {
            [_, _, "" or "account" or "not-found"] => true,
            [_, _, "tenants" or "operations", ..] => role == Platform,
            [_, _, "users" or "audit" or "audit.csv", ..] => role is Platform or "tenant-admin",
            [_, _, "keys" or "invitations" or "tenant" or "data" or "export.zip", ..] or [.., "erasures"] => role
                == "tenant-admin",
            _ when role is Platform or "tenant-admin" => role != Platform,
            [.., "new"] => role == "analyst",
            ["GET", ..] => true,
            var parts => role == (parts.Contains("programmes") || parts.Contains("events") ? "account-manager" : "analyst"),
        };

    // No body takes an id. Those that name an object must not find another tenant's, nor must a second id in a path.
    private static async Task MixTenantsAsync(Dictionary<string, string> ids, Client admin, Client rival)
    {
        JsonNode document = (await admin.DoAsync("GET /../../openapi/v1.json")).Json;
        IEnumerable<string> WithParts(string schema) =>
            Regex
                .Matches(schema, @"schemas/(\w+)")
                .SelectMany(name => WithParts(document["components"]!["schemas"]![name.Groups[1].Value]!.ToJsonString()))
                .Append(schema);
        string[] schemas =
        [
            .. document["paths"]!
                .AsObject()
                .SelectMany(path => path.Value!.AsObject())
                .SelectMany(method => WithParts($"{method.Value!["requestBody"]}")),
        ];
        Assert.Contains(schemas, schema => schema.Contains("timeZone"));
        Assert.DoesNotContain(schemas, schema => schema.Contains("uuid"));

        string portfolio = await rival.NewPortfolioAsync();
        await rival.UploadAsync(portfolio, Synthetic.Homes(4, 35).ToCsv().Replace("synthetic-home", "rival"));
        string programme = (
            await rival.FinishAsync(
                $"/programmes/{(await rival.DoAsync($"POST /portfolios/{portfolio}/programmes", Stock.Bodies["POST /portfolios/{id}/programmes"]))["id"]}"
            )
        )["id"];
        foreach (
            (string route, string id) in new[]
            {
                ("POST /portfolios/{id}/erasures", portfolio),
                ("POST /programmes/{id}/decisions", programme),
                ("POST /programmes/{id}/notes", programme),
            }
        )
        {
            Assert.Equal((route, 404), (route, (await rival.SendAsync(route.Replace("{id}", id), Stock.Bodies[route])).Status));
        }

        Assert.Contains(
            "has no saved grouping",
            (await rival.SendAsync($"POST /portfolios/{portfolio}/runs", Stock.Bodies["POST /portfolios/{id}/runs"]))["detail"]
        );
        WebUser user = await rival.NewUserAsync("tenant-admin");
        foreach (
            string path in new[]
            {
                $"/portfolios/{portfolio}/groupings/{ids["groupings"]}",
                $"/programmes/{programme}/events/{ids["events"]}",
                $"/programmes/{programme}/events/{ids["events"]}/files/customers.csv",
            }
        )
        {
            Assert.Equal((path, 404), (path, (await user.SendAsync($"GET {path}")).Status));
        }
    }

    private async Task WalkApiAsync(string[] routes, Dictionary<string, string> ids, Client admin, Client rival)
    {
        Client[] staff = await Task.WhenAll(Roles.Select(admin.InRoleAsync));
        foreach (string route in routes)
        {
            (bool reads, string own) = (route.StartsWith("GET", StringComparison.Ordinal), Stock.IdFor(route, ids));
            async Task<(string, int)> StatusAsync(Client client, string id) =>
                (
                    route,
                    (
                        await client.SendAsync(
                            Stock.Filled(route, id, ids),
                            reads ? null : Stock.Bodies.GetValueOrDefault(route, "{}")
                        )
                    ).Status
                );

            Assert.Equal((route, 401), await StatusAsync(new Client(server.Url, null), own));
            Assert.Equal((route, 401), await StatusAsync(new Client(server.Url, $"{admin.Key}x"), own));
            if (own != "")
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
                    : own != "" ? [404]
                    : [201, 400];
                Assert.True(expected.Contains(status), $"{route} gave the {role} {status}.");
            }
        }
    }

    private async Task WalkPortalAsync(string[] routes, Dictionary<string, string> ids, Client admin, Client rival)
    {
        Dictionary<string, WebUser> users = new()
        {
            [Platform] = await WebUser.JoinAsync(server.Url, server.SetUpLink, "root@platform.example"),
            ["rival"] = await rival.NewUserAsync("tenant-admin"),
        };
        foreach (string role in Roles)
        {
            users[role] = await admin.NewUserAsync(role);
        }

        foreach (string route in routes)
        {
            bool reads = route.StartsWith("GET", StringComparison.Ordinal),
                hasId = route.Contains("{id}") || route.Contains("{date}");
            string call = Stock.Filled(route, Stock.IdFor(route, ids), ids) + (reads ? "" : "?name=file.csv");
            Assert.StartsWith($"{server.Url}/sign-in{(reads ? "?" : "")}", (await new WebUser(server.Url).SendAsync(call)).Text);
            foreach ((string role, WebUser user) in users)
            {
                user.Headers["RequestVerificationToken"] = reads
                    ? ""
                    : await user.TokenAsync(role == Platform ? "/tenants" : "/");
                int status = (await user.SendAsync(call, reads ? null : new StringContent("text"))).Status;
                int[] expected =
                    !May(role == "rival" ? "tenant-admin" : role, route) ? (role == Platform ? [403, 404] : [403])
                    : role == "rival" && hasId ? [404]
                    : role == Platform && route == "GET /" ? [302]
                    : [reads ? 200 : 202];
                Assert.True(expected.Contains(status), $"{route} gave the {role} {status}.");
            }
        }
    }
}
