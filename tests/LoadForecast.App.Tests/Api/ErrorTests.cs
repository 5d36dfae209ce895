using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace LoadForecast.App.Tests.Api;

public class ErrorTests(Server server) : IClassFixture<Server>
{
    private const string Id = "11111111-1111-1111-1111-111111111111",
        Runs = $"POST /portfolios/{Id}/runs",
        Settings = $"PUT /deployments/{Id}/settings";

    [Theory]
    [InlineData("POST /portfolios", "", 400, "The body is empty. Send an object with the fields name, timeZone,")]
    [InlineData("POST /portfolios", null, 415, "This route takes JSON.")]
    [InlineData("POST /portfolios", "null", 400, "The body cannot be 'null'. Give an object")]
    [InlineData("POST /portfolios", "{'name': 'A',\n 'timeZone' 'UTC'}", 400, "not valid JSON from line 2, character 13. Check")]
    [InlineData("POST /portfolios", "{'name': 1, 'timeZone': 'UTC'}", 400, "The field name cannot be '1'. Give text.")]
    [InlineData("POST /portfolios", "{'name': null, 'timeZone': 'UTC'}", 400, "The field name cannot be 'null'. Give text.")]
    [InlineData("POST /portfolios", "{'name': 'A', 'zone': 'UTC'}", 400, "no field 'zone'. Choose from name, timeZone,")]
    [InlineData("POST /portfolios", "{'\\ud800': 'A'}", 400, "Send whole characters.")]
    [InlineData("POST /keys", "{'name': 'A', 'role': 'boss'}", 400, "Give one of viewer,")]
    [InlineData(Runs, "{'name': null, 'entries': [null, {'options': {}}]}", 400, "The field entries[1] lacks 'model'. Add it")]
    [InlineData(Runs, "{'entries': {}}", 400, "Give a list in square brackets.")]
    [InlineData(Runs, "{'testFrom': '1/3/2025'}", 400, "Give a date such as")]
    [InlineData(Runs, "{'horizon': 'decade'}", 400, "Give next, day, month, year, hours from")]
    [InlineData(Runs, "{'meters': {'sample': 1.5}}", 400, "The field meters.sample cannot be '1.5'. Give a whole number")]
    [InlineData(Settings, "{'forecastAt': '6am'}", 400, "Give a time of day")]
    [InlineData(Settings, "{'retrainsOnDrift': 'yes'}", 400, "Give true or false.")]
    [InlineData("GET /portfolios?page=x", null, 400, "The query's page cannot be 'x'. Give a whole number")]
    [InlineData("GET /audit?from=yesterday", null, 400, "Give a date")]
    [InlineData($"GET /portfolios/{Id}/versions?archived=1", null, 400, "Give true or false.")]
    [InlineData($"GET /programmes/{Id}/history", null, 400, "The query lacks meter. Add ?meter=")]
    [InlineData($"GET /portfolios/{Id}", null, 404, "does not exist. Check")]
    [InlineData("GET /portfolios/homes", null, 404, "'homes' is not an id.")]
    [InlineData("GET /portfolio", null, 404, "no such route. Check the path.")]
    [InlineData("GET /../v2/portfolios", null, 404, "Its paths start with /api/v1.")]
    [InlineData("PUT /portfolios", "{}", 405, "Use POST or GET.")]
    public async Task A_bad_call_is_told_its_cause_and_a_remedy(string call, string? body, int status, string detail)
    {
        Answer answer = await (await server.NewTenantAsync()).SendAsync(call, body);

        Assert.Contains(detail, answer["detail"]);
        Assert.Equal((status, "application/problem+json"), (answer.Status, answer.Type));
    }

    [Theory]
    [InlineData(null, 415, "with the content type application/json")]
    [InlineData("multipart/form-data; boundary=b", 415, "with the content type application/json")]
    [InlineData("application/json; charset=runes", 415, "The charset is unknown.")]
    [InlineData("application/json", 400, "not UTF-8")]
    public async Task A_body_of_another_kind_or_encoding_is_told_what_to_be(string? type, int status, string detail)
    {
        using var body = new ByteArrayContent(Encoding.Latin1.GetBytes("""{"name": "Zürich", "timeZone": "UTC"}"""));
        body.Headers.ContentType = type is null ? null : MediaTypeHeaderValue.Parse(type);

        Answer answer = await (await server.NewTenantAsync()).SendAsync("POST /portfolios", body);

        Assert.Contains(detail, answer["detail"]);
        Assert.Equal(status, answer.Status);
    }

    [Fact]
    public async Task A_body_that_is_too_large_is_told_the_limit()
    {
        // It waits to be asked for the body, or the refusal would cut it off while it is sending.
        using var http = new HttpClient(new SocketsHttpHandler { Expect100ContinueTimeout = Processes.Patience });
        http.DefaultRequestHeaders.ExpectContinue = true;
        http.DefaultRequestHeaders.Authorization = new("Bearer", (await server.NewTenantAsync()).Key);
        using var body = new StringContent(new string(' ', 30_000_001), Encoding.UTF8, "application/json");

        using HttpResponseMessage answer = await http.PostAsync(
            $"{server.Url}/api/v1/portfolios",
            body,
            TestContext.Current.CancellationToken
        );

        Assert.Equal(413, (int)answer.StatusCode);
        Assert.Contains(
            "The body is over 30,000,000 bytes. Split it",
            await answer.Content.ReadAsStringAsync(TestContext.Current.CancellationToken)
        );
    }

    [Fact]
    public async Task A_fault_of_the_servers_own_gives_an_id_to_look_up_and_nothing_of_its_cause()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = await admin.NewPortfolioAsync();
        await server.QueryAsync($"UPDATE Portfolios SET CreatedAt = 'garbled' WHERE Id = upper('{portfolio}')");

        Answer answer = await admin.SendAsync($"GET /portfolios/{portfolio}");

        Assert.Equal((500, "application/problem+json"), (answer.Status, answer.Type));
        Assert.Matches(@"no fault of this call\. Try again.* look up \w+:\w+ in the log", answer["detail"]);
        Assert.DoesNotContain("garbled", answer.Text);
    }

    [Fact]
    public async Task Every_field_and_typed_query_parameter_of_every_route_says_what_it_takes()
    {
        Client admin = await server.NewTenantAsync();
        JsonNode document = (await admin.DoAsync("GET /../../openapi/v1.json")).Json;
        var operations =
            from path in document["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            select (
                Call: $"{method.Key.ToUpperInvariant()} {Regex.Replace(path.Key["/api/v1".Length..].Replace("{date}", "2025-03-01"), "{.*?}", Id)}",
                Node: method.Value!
            );
        (string Call, string? Body, string Name)[] calls =
        [
            .. from operation in operations
            let schema = (string?)operation.Node["requestBody"]?["content"]?["application/json"]?["schema"]?["$ref"]
            where schema is not null
            from property in document["components"]!["schemas"]![schema.Split('/')[^1]]!["properties"]!.AsObject()
            select (operation.Call, $"{{'{property.Key}': [[]]}}", property.Key),
            .. from operation in operations
            from parameter in operation.Node["parameters"]?.AsArray() ?? []
            where
                $"{parameter["in"]}" == "query"
                && ($"{parameter["schema"]!["type"]}" != "string" || parameter["schema"]!["format"] is not null)
            select ($"{operation.Call}?meter=a&{parameter["name"]}=x", (string?)null, $"{parameter["name"]}"),
        ];

        Assert.InRange(calls.Length, 80, Server.RequestsPerMinute);
        foreach ((string call, string? body, string name) in calls)
        {
            Assert.Matches(
                $@"^The (field|query's) {name}(\[0\])? cannot be '.+'\. Give ",
                (await admin.SendAsync(call, body))["detail"]
            );
        }
    }
}
