using System.Text.Json.Nodes;
using LoadForecast.Core.Readings;

namespace LoadForecast.App.Tests.Api;

public class NominationTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task A_day_is_read_overridden_approved_and_locked()
    {
        Client admin = await server.NewTenantAsync();
        OpenDesk desk = await OpenDesk.OfAsync(admin);
        (Answer draft, string seen) = (await admin.DoAsync($"GET {desk.Nomination}"), await admin.ETagAsync(desk.Nomination));
        Task<Answer> OverrideAsync(string fields) =>
            admin.SendAsync(
                $"POST {desk.Nomination}/overrides",
                $"{{'from': '{desk.HourOfTomorrow(8):s}Z', 'to': '{desk.HourOfTomorrow(10).AddHours(2):s}+02:00', {fields}}}"
            );

        Assert.Contains("one of the two", (await OverrideAsync("'factor': 2, 'addKwh': 1, 'reason': 'Both'"))["detail"]);
        Assert.Contains("lacks 'reason'", (await OverrideAsync("'factor': 2"))["detail"]);
        Assert.Contains(
            "Give a date",
            (await admin.SendAsync($"GET /deployments/{desk.Deployment}/nominations/tomorrow"))["detail"]
        );
        Assert.Equal(404, (await admin.SendAsync($"GET /deployments/{desk.Deployment}/nominations/2001-01-01")).Status);
        await admin.DoAsync(
            $"DELETE /deployments/{desk.Deployment}/overrides/{(await OverrideAsync("'factor': 3, 'reason': 'A slip'"))["id"]}"
        );
        Assert.Equal(201, (await OverrideAsync("'addKwh': 10, 'reason': 'A fair'")).Status);
        Assert.Equal(412, (await admin.SendAsync($"POST {desk.Nomination}/approve", ifMatch: seen)).Status);
        Assert.Equal("approved", (await admin.DoAsync($"POST {desk.Nomination}/approve"))["state"]);
        await desk.CloseAsync();

        Answer locked = await admin.DoAsync($"GET {desk.Nomination}");
        static JsonArray Values(Answer day) => day.Json["values"]!.AsArray();
        Assert.Equal(("draft", "[]"), (draft["state"], draft["reasons"]));
        Assert.Equal($"{desk.HourOfTomorrow(0):s}Z", $"{Values(locked)[0]!["timestamp"]}");
        Assert.Equal(
            Enumerable.Range(0, 24).Select(hour => hour is 8 or 9 ? 5.0 : 0),
            Values(locked).Zip(Values(draft), (with, without) => Math.Round((double)with!["kwh"]! - (double)without!["kwh"]!, 3))
        );
        Assert.Equal(400, (await OverrideAsync("'factor': 2, 'reason': 'Too late'")).Status);
        Assert.StartsWith(
            "date,period,local_time,timestamp,mw,state",
            (await admin.DoAsync($"GET {desk.Nomination}/files/nomination.csv?unit=mw")).Text
        );
        Assert.Equal(
            (double)locked.Json["kwh"]!,
            (double)(await admin.DoAsync($"GET /nominations/{desk.Tomorrow:R}?portfolio={desk.Portfolio}")).Json["kwh"]!,
            0.001
        );
    }

    [Fact]
    public async Task A_rival_and_prices_are_posted_and_scored_beside_a_runs_entries()
    {
        Client admin = await server.NewTenantAsync();
        OpenDesk desk = await OpenDesk.OfAsync(admin);
        (int Step, float Kwh)[] total = [.. Series.Sum(desk.Homes.Meters.Select(meter => meter.Load)).Measured()];
        string Csv(string header, Func<float, string> cells) =>
            $"timestamp,{header}\n{string.Concat(total.Select(at => $"{desk.Homes.Calendar.Grid.StartOf(at.Step)},{cells(at.Kwh)}\n"))}";

        Assert.Contains(
            "name of its maker",
            (await admin.SendAsync($"POST /portfolios/{desk.Portfolio}/uploads?kind=external-forecast", Client.Form("x")))[
                "detail"
            ]
        );
        await admin.UploadAsync(desk.Portfolio, Csv("kwh", kwh => $"{0.5 * kwh}"), "kind=external-forecast&name=Half");
        await admin.UploadAsync(desk.Portfolio, Csv("day_ahead,imbalance", _ => "-10,30"), "kind=prices");
        await admin.DoAsync($"PUT /portfolios/{desk.Portfolio}/market", "{'currency': 'eur', 'unit': 'mwh'}");
        await admin.DoAsync($"PUT /deployments/{desk.Deployment}/terms", "{'quantile': 'p75'}");

        Answer worth = await admin.DoAsync($"GET /runs/{desk.Run}/worth");
        JsonNode half = worth.Json["forecasts"]!.AsArray().Single(each => $"{each!["kind"]}" == "rival")!;
        Assert.Equal(("EUR", "Half"), (worth["currency"], $"{half["name"]}"));

        // It is always short, at a loss of 40 a MWh. Gaps in the readings add a little to its error.
        Assert.InRange((double)half["wape"]!, 50 - 0.001, 53);
        Assert.Equal(0.4 * (double)half["wape"]!, (double)half["costPerMwh"]!, 0.001);
        Assert.Contains("Half,", (await admin.DoAsync($"GET /runs/{desk.Run}/files/worth.csv")).Text);
        Assert.Equal("The forecast's p75", (await admin.DoAsync($"GET {desk.Nomination}"))["basis"]);
    }
}
