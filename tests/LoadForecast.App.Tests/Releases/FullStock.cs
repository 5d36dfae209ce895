using LoadForecast.App.Tests.Api;

namespace LoadForecast.App.Tests.Releases;

/// <summary>Adds to <see cref="Stock"/> until every table has a row, and leaves nothing that the clock would change.</summary>
internal static class FullStock
{
    public const string Analyst = "analyst@one.example";

    // These may be empty, since their rows do not last until a later release reads them.
    private static readonly string[] Transient =
    [
        "JobNotes", // They go soon after their job has ended.
        "NominationDrafts", // They go a week after their day.
        "QuickStarts", // One goes with its portfolio's first nomination.
        "ReadingBlocks", // Only the first release wrote them, and its upgrade takes them away.
        "WeatherCalls", // They only count against the weather service's limits of the moment.
    ];

    public static async Task<Dictionary<string, string>> MakeAsync(Server server, Client admin)
    {
        Dictionary<string, string> ids = await Stock.OneOfEachAsync(admin);
        (string portfolio, string deployment) = (ids["portfolios"], ids["deployments"]);
        await admin.NewUserAsync("analyst", Analyst);
        await WebUser.JoinAsync(server.Url, server.SetUpLink, Server.PlatformAdmin.Name);
        await admin.DoAsync($"PUT /deployments/{deployment}/settings", "{'forecastAt': null, 'forecastsOnUpload': false}");
        await admin.DoAsync($"PUT /portfolios/{portfolio}/retention", "{}");
        await admin.UploadAsync(portfolio, Temperatures(fromDay: 0, days: 44), "kind=weather");
        await admin.UploadAsync(portfolio, Temperatures(fromDay: 44, days: 2), "kind=weather-forecast");
        await admin.UploadAsync(portfolio, "date,name\n2024-01-26,Synthetic day", "kind=holidays");

        Answer run = await admin.DoAsync($"GET /runs/{ids["runs"]}");
        Answer challenger = await admin.DoAsync($"POST /versions/{run.Json["entries"]![1]!["versionId"]}/challenge");
        await admin.FinishAsync($"/refits/{challenger["id"]}");

        // A past day locks at once, whereas tomorrow's nomination would change with the clock.
        ids["date"] = "2024-02-12";
        await admin.DoAsync($"POST /deployments/{deployment}/forecasts?day={ids["date"]}");
        await server.IdleAsync();

        // These readings revise the first ones, score that forecast, and end the challenger's trial.
        await admin.UploadAsync(portfolio, Synthetic.Homes(4, 44).ToCsv());
        await server.UntilNoneAsync("SELECT 1 FROM Refits WHERE State = 'OnTrial'");
        Answer preview = await admin.DoAsync(
            $"POST /portfolios/{portfolio}/previews",
            Client.Form($"meter,time,value\n{Stock.Meter},2024-02-20 10:00,500\n{Stock.Meter},2024-02-20 11:00,1250")
        );
        await server.IdleAsync();
        foreach (string step in new[] { "read?unit=wh&stamps=start", "confirm" })
        {
            await admin.DoAsync($"POST /uploads/{preview.Json["upload"]!["id"]}/{step}");
            await server.IdleAsync();
        }

        await admin.DoAsync($"PATCH /events/{ids["events"]}", "{'time': '2024-02-08T18:00/20:00'}");

        // It is refused while a job is at work, and the schedule may add one at any moment.
        await Processes.UntilAsync(async () =>
            (await admin.SendAsync($"POST /portfolios/{portfolio}/erasures", "{'meterId': 'synthetic-home-004'}")).Status < 300
        );
        await admin.DoAsync($"POST /portfolios/{portfolio}/previews", Client.Form("id,when,amount\na,2024-01-18 00:00,500"));
        await AddMarketAsync(admin, portfolio, deployment);
        await AddConnectionsAsync(server, admin, portfolio);
        await server.UntilNoneAsync("SELECT 1 FROM Deployments WHERE ReviewedVersion < (SELECT max(Number) FROM DataVersions)");
        await server.UntilNoneAsync("SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM Alerts WHERE Kind = 'StaleData')");
        await server.IdleAsync();
        await PauseConnectionsAsync(server, admin);

        // Identity's other tables have the framework's own layout.
        await Assert.AllAsync(
            (
                await server.QueryAsync(
                    "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'AspNetUser[^s]*' AND name GLOB '[A-Z]*'"
                )
            ).Except(Transient),
            async table => Assert.NotEmpty(await server.QueryAsync($"SELECT 1 FROM \"{table}\""))
        );
        return ids;
    }

    private static async Task AddMarketAsync(Client admin, string portfolio, string deployment)
    {
        const string Override = "POST /deployments/{id}/nominations/{date}/overrides";
        await admin.DoAsync(Override.Replace("{id}", deployment).Replace("{date}", "2090-01-01"), Stock.Bodies[Override]);
        await admin.UploadAsync(
            portfolio,
            Hourly("day_ahead,short,long", 28, 16, hour => $"{50 + (hour % 24)},90,30"),
            "kind=prices"
        );
        await admin.UploadAsync(
            portfolio,
            Hourly("kwh", 28, 16, hour => $"{2 + (hour % 3)}"),
            "kind=external-forecast&name=Former"
        );
    }

    private static async Task AddConnectionsAsync(Server server, Client admin, string portfolio)
    {
        // It is there for its secret. It is paused before it has anything to send, and its address is this server's own.
        Answer webhook = await admin.DoAsync(
            $"POST /portfolios/{portfolio}/connections",
            $"{{'kind': 'webhook', 'name': 'Hook', 'settings': {{'address': 'https://{new Uri(server.Url).Authority}/hook', 'sends': ['forecast']}}}}"
        );
        await admin.DoAsync($"POST /connections/{webhook["id"]}/pause");

        Directory.CreateDirectory(server.Home.PathOf($"inbox/{portfolio}"));
        server.Home.Write($"inbox/{portfolio}/holidays.csv", "date,name\n2024-12-25,Synthetic feast\n");
        await server.UntilNoneAsync("SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM Uploads WHERE ConnectionId IS NOT NULL)");
        await server.IdleAsync();
    }

    // A connection would otherwise run at the next start, in a home folder that lacks its files.
    private static async Task PauseConnectionsAsync(Server server, Client admin)
    {
        await server.UntilNoneAsync("SELECT 1 FROM Deliveries WHERE NextTryAt IS NOT NULL");
        foreach (string id in await server.QueryAsync("SELECT Id FROM Connections WHERE NOT IsPaused"))
        {
            await admin.DoAsync($"POST /connections/{id}/pause");
        }
    }

    private static string Temperatures(int fromDay, int days) =>
        Hourly("temperature_c", fromDay, days, hour => $"{(hour % 24 / 3) + (hour / 24 % 5)}");

    private static string Hourly(string columns, int fromDay, int days, Func<int, string> cells) =>
        string.Join(
            '\n',
            Enumerable
                .Range(24 * fromDay, 24 * days)
                .Select(hour => $"{Synthetic.Monday.ToDateTimeUnspecified().AddHours(hour):s}Z,{cells(hour)}")
                .Prepend($"timestamp,{columns}")
        );
}
