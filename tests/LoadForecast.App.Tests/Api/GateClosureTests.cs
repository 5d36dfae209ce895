namespace LoadForecast.App.Tests.Api;

public class GateClosureTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task A_portfolio_states_its_gate_closure_once_and_its_runs_take_it()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = await admin.NewPortfolioAsync();
        await admin.UploadAsync(portfolio, Synthetic.Homes(count: 2, days: 20).ToCsv());
        Task<Answer> StartAsync(string fields) =>
            admin.SendAsync($"POST /portfolios/{portfolio}/runs", $"{{{fields} 'entries': [{{'model': 'week-mean'}}]}}");
        async Task<string> ConditionsAsync(string fields)
        {
            Answer run = await StartAsync(fields);
            return $"{run["issueTime"]}|{run["delayHours"]}|{run["targetWeather"]}|{run["ranksOn"]}";
        }

        Assert.Equal("|0|recorded|total", await ConditionsAsync(""));
        Assert.Equal(
            "09:30|24|climate|meters",
            await ConditionsAsync("'issueTime': '09:30', 'targetWeather': 'climate', 'ranksOn': 'meters',")
        );
        Assert.Equal(
            "10:00",
            (await admin.DoAsync($"PATCH /portfolios/{portfolio}", "{'gateClosure': '10:00:00'}"))["gateClosure"]
        );
        Assert.Equal("10:00|0|recorded|total", await ConditionsAsync("'delayHours': 0,"));
        Assert.Equal("|24|recorded|total", await ConditionsAsync("'horizon': '4h',"));
        Assert.Equal("|0|recorded|total", await ConditionsAsync("'conditions': 'papers',"));
        Assert.Contains("Give a time of day like 10:00", (await StartAsync("'issueTime': '25:00',"))["detail"]);
        Assert.Contains("is issued at its origin", (await StartAsync("'issueTime': '10:00', 'horizon': '4h',"))["detail"]);
        Assert.Contains("Set the gate closure of Homes to 10:00.", (await admin.DoAsync("GET /audit?topic=settings")).Text);

        Answer finished = await admin.FinishAsync($"/runs/{(await StartAsync("'horizon': '3d', 'retrainEveryDays': 3,"))["id"]}");

        Assert.Equal(("10:00", "24", "import"), (finished["issueTime"], finished["delayHours"], finished["channel"]));
        Assert.Equal([1, 2, 3], finished.Json["entries"]![0]!["byLead"]!.AsArray().Select(lead => (int)lead!["number"]!));
        Assert.Equal(("3", "2"), (finished["retrainEveryDays"], finished["fits"]));
        Assert.Contains("week-mean read no weather. Each model was fitted 2 times", $"{finished.Json["verdict"]!["known"]}");
    }

    [Fact]
    public async Task A_gate_closure_can_be_given_at_the_start_and_taken_back()
    {
        Client admin = await server.NewTenantAsync();

        Answer made = await admin.DoAsync("POST /portfolios", "{'name': 'Homes', 'timeZone': 'UTC', 'gateClosure': '9:05'}");
        Answer changed = await admin.DoAsync($"PATCH /portfolios/{made["id"]}", "{'gateClosure': ''}");

        Assert.Equal(("09:05", ""), (made["gateClosure"], changed["gateClosure"]));
    }
}
