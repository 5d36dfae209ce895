using LoadForecast.App.Tests.Api;

namespace LoadForecast.App.Tests.Releases;

/// <summary>Adds to <see cref="Stock"/> until every table has a row, and leaves nothing that the clock would change.</summary>
internal static class FullStock
{
    public const string Analyst = "analyst@one.example";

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
        await admin.DoAsync($"POST /deployments/{deployment}/forecasts?day=2024-02-12");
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
        await admin.DoAsync($"POST /portfolios/{portfolio}/erasures", "{'meterId': 'synthetic-home-004'}");
        await admin.DoAsync($"POST /portfolios/{portfolio}/previews", Client.Form("id,when,amount\na,2024-01-18 00:00,500"));
        await server.UntilNoneAsync("SELECT 1 FROM Deployments WHERE ReviewedVersion < (SELECT max(Number) FROM DataVersions)");
        await server.UntilNoneAsync("SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM Alerts WHERE Kind = 'StaleData')");
        await server.IdleAsync();

        // Identity's other tables have the framework's own layout.
        await Assert.AllAsync(
            await server.QueryAsync(
                "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'AspNetUser[^s]*' AND name GLOB '[A-Z]*'"
            ),
            async table => Assert.NotEmpty(await server.QueryAsync($"SELECT 1 FROM \"{table}\""))
        );
        return ids;
    }

    private static string Temperatures(int fromDay, int days) =>
        string.Join(
            '\n',
            Enumerable
                .Range(24 * fromDay, 24 * days)
                .Select(hour =>
                    $"{Synthetic.Monday.ToDateTimeUnspecified().AddHours(hour):s}Z,{(hour % 24 / 3) + (hour / 24 % 5)}"
                )
                .Prepend("timestamp,temperature_c")
        );
}
