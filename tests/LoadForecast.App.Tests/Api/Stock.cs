using System.Globalization;
using System.Text.Json.Nodes;
using LoadForecast.Core.Samples;
using LoadForecast.Formats.Phasors;

namespace LoadForecast.App.Tests.Api;

/// <summary>Gives a tenant one of each kind of object, through the API.</summary>
internal static class Stock
{
    public const string Meter = "synthetic-home-001";

    // A body must be well formed for a route to get as far as its guards.
    public static readonly Dictionary<string, string> Bodies = new()
    {
        ["POST /portfolios"] = "{'name': 'Another', 'timeZone': 'UTC'}",
        ["PATCH /portfolios/{id}"] = "{'holidayRegion': 'GB'}",
        ["POST /uploads/{id}/layouts"] = "{'name': 'Plain'}",
        ["POST /portfolios/{id}/acceptances"] = "{'key': '0'}",
        ["POST /portfolios/{id}/abnormal-periods"] = "{'from': '2023-12-01', 'to': '2023-12-02', 'name': 'Storm'}",
        ["POST /portfolios/{id}/groupings"] = "{'kind': 'random', 'size': 2}",
        ["PUT /groupings/{id}/name"] = "{'name': 'Pairs'}",
        ["POST /groupings/{id}/moves"] = "{'meterId': 'a', 'group': 'b'}",
        ["POST /portfolios/{id}/runs"] = "{'entries': [{'model': 'last-week'}, {'model': 'gbm', 'savedGrouping': 'Pairs'}]}",
        ["POST /deployments/{id}/nominations/{date}/overrides"] =
            "{'from': '2090-01-01T12:00Z', 'to': '2090-01-01T13:00Z', 'factor': 2, 'reason': 'A fair'}",
        ["PATCH /runs/{id}"] = "{'name': 'Renamed'}",
        ["POST /portfolios/{id}/outlooks"] = "{'months': 1}",
        ["POST /portfolios/{id}/hedges"] = "{'product': 'base', 'from': '2024-03-01', 'to': '2024-03-31', 'mw': 0.001}",
        ["POST /portfolios/{id}/programmes"] = "{'name': 'Evenings', 'window': '17:00-20:00'}",
        ["PUT /programmes/{id}"] = "{'revision': 0, 'terms': {'name': 'Evenings', 'window': '17:00-19:00'}}",
        ["POST /programmes/{id}/decisions"] = $"{{'meterIds': ['{Meter}'], 'state': 'enrolled'}}",
        ["POST /programmes/{id}/notes"] = $"{{'meterId': '{Meter}', 'text': 'Called'}}",
        ["POST /programmes/{id}/events"] = "{'times': ['2024-02-08T17:00/20:00']}",
        ["PATCH /events/{id}"] = "{'label': 'Cold snap'}",
        ["POST /portfolios/{id}/connections"] =
            "{'kind': 'outbox', 'name': 'Copies', 'settings': {'address': 'copies', 'sends': ['forecast']}}",
        ["PUT /connections/{id}"] = "{'name': 'Copies', 'settings': {}}",
        ["POST /invitations"] = "{'email': 'invited@one.example', 'role': 'viewer'}",
        ["POST /portfolios/{id}/erasures"] = $"{{'meterId': '{Meter}'}}",
        ["POST /keys"] = "{'name': 'Another', 'role': 'viewer'}",
    };

    public static string Recording { get; } =
        SampleRecordingCsv.Of(new SampleRecording(1, Channels: 6, Samples: 500) { Disturbances = [new(300, 40, 2, 1, -60)] });

    /// <summary>Their ids, by the first segment of their routes.</summary>
    public static async Task<Dictionary<string, string>> OneOfEachAsync(Client admin)
    {
        string portfolio = await admin.NewPortfolioAsync();
        async Task<Answer> PostAsync(string route, string? id = null) =>
            await admin.DoAsync(route.Replace("{id}", id ?? portfolio), Bodies[route]);
        Answer import = await admin.UploadAsync(portfolio, Synthetic.Homes(4, 35).ToCsv());
        await admin.UploadAsync(portfolio, $"meter_id,tariff\n{Meter},night\nsynthetic-home-002,flat", "kind=attributes");
        Answer ruling = await PostAsync("POST /portfolios/{id}/abnormal-periods");
        Answer grouping = await admin.FinishAsync($"/groupings/{(await PostAsync("POST /portfolios/{id}/groupings"))["id"]}");
        await PostAsync("PUT /groupings/{id}/name", grouping["id"]);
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
        await PostAsync("POST /programmes/{id}/notes", programme);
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

        await admin.NewUserAsync("viewer");
        return new()
        {
            ["programmes"] = programme,
            ["events"] = $"{called["id"]}",
            ["connections"] = (await PostAsync("POST /portfolios/{id}/connections"))["id"],
            ["portfolios"] = portfolio,
            ["uploads"] = import["uploadId"],
            ["layouts"] = (await PostAsync("POST /uploads/{id}/layouts", import["uploadId"]))["id"],
            ["jobs"] = import["id"],
            ["rulings"] = ruling["id"],
            ["groupings"] = grouping["id"],
            ["runs"] = run["id"],
            ["outlooks"] = (await admin.FinishAsync($"/outlooks/{(await PostAsync("POST /portfolios/{id}/outlooks"))["id"]}"))[
                "id"
            ],
            ["hedges"] = (await PostAsync("POST /portfolios/{id}/hedges"))["id"],
            ["versions"] = refit["versionId"],
            ["refits"] = refit["id"],
            ["deployments"] = refit["deploymentId"],
            ["forecasts"] = forecast["id"],
            ["date"] =
                $"{DateTime.Parse($"{(await admin.DoAsync($"GET /forecasts/{forecast["id"]}")).Json["values"]![12]!["timestamp"]}", CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind):yyyy-MM-dd}",
            ["users"] = $"{(await admin.DoAsync("GET /users")).Json["items"]![0]!["id"]}",
            ["invitations"] = (await PostAsync("POST /invitations"))["id"],
            ["tenants"] = $"{await admin.TenantIdAsync()}",
            ["recordings"] = (
                await admin.FinishAsync($"/recordings/{(await admin.DoAsync("POST /recordings", Client.Form(Recording)))["id"]}")
            )["id"],
            ["keys"] = (await PostAsync("POST /keys"))["id"],
        };
    }

    public static string Filled(string route, string id, Dictionary<string, string> ids) =>
        route
            .Replace("{id}", id)
            .Replace("{eventId}", ids["events"])
            .Replace("{date}", ids["date"])
            .Replace("{overrideId}", $"{Guid.NewGuid()}")
            .Replace("{deliveryId}", $"{Guid.NewGuid()}")
            .Replace("{groupingId}", ids["groupings"])
            .Replace(
                "{file}",
                route.Contains("/events") ? "customers.csv"
                    : route.Contains("/programmes") ? "candidates.csv"
                    : route.Contains("/nominations") ? "nomination.csv"
                    : route.Contains("/outlooks") ? "periods.csv"
                    : "totals.csv"
            )
            .Replace("/history", $"/history?meter={Meter}");

    public static string IdFor(string route, Dictionary<string, string> ids) =>
        route.Contains("{id}") ? ids[route.Split('/')[1]] : "";
}
