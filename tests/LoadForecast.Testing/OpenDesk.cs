using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using NodaTime;

namespace LoadForecast.Testing;

/// <summary>A portfolio in whose zone it is about noon, with a gate at 18:00 and a draft for tomorrow by <c>last-week</c>.</summary>
public sealed record OpenDesk(Client Api, string Portfolio, string Run, string Deployment, Dataset Homes)
{
    public LocalDate Tomorrow => Homes.LastDay.PlusDays(2);

    public string Nomination => $"/deployments/{Deployment}/nominations/{Tomorrow:R}";

    public static async Task<OpenDesk> OfAsync(Client api)
    {
        Instant now = SystemClock.Instance.GetCurrentInstant();
        string zone = $"Etc/GMT{now.InUtc().Hour - 12:+0;-0}";
        Dataset homes = new SamplePortfolio(4, 0, now.InZone(DateTimeZoneProviders.Tzdb[zone]).Date.PlusDays(-1), 35)
        {
            TimeZone = zone,
            IntervalMinutes = 60,
        }.Generate();
        string portfolio = (
            await api.DoAsync("POST /portfolios", $"{{'name': 'Desk', 'timeZone': '{zone}', 'gateClosure': '18:00'}}")
        )["id"];
        await api.UploadAsync(portfolio, homes.ToCsv());
        Answer run = await api.FinishAsync(
            $"/runs/{(await api.DoAsync($"POST /portfolios/{portfolio}/runs", "{'entries': [{'model': 'last-week'}]}"))["id"]}"
        );
        Answer refit = await api.FinishAsync(
            $"/refits/{(await api.DoAsync($"POST /versions/{run.Json["entries"]![0]!["versionId"]}/promote"))["id"]}"
        );
        var desk = new OpenDesk(api, portfolio, run["id"], refit["deploymentId"], homes);
        await desk.UntilAsync(_ => true);
        return desk;
    }

    public DateTime HourOfTomorrow(int hour) =>
        Homes.Calendar.Grid.StartOf(Homes.Calendar.StartOf(Tomorrow) + hour).ToDateTimeUtc();

    /// <summary>Sends the day that the champion copies once more, a little higher, and waits for the next draft.</summary>
    public async Task ReviseAsync()
    {
        (LocalDate copied, string before) = (Tomorrow.PlusDays(-7), (await Api.DoAsync($"GET {Nomination}"))["forecastId"]);
        await Api.UploadAsync(Portfolio, Homes.Changed(copied, copied, kwh => 1.05f * kwh).ToCsv());
        await UntilAsync(day => day["forecastId"] != before);
    }

    /// <summary>Moves the gate to this morning, and waits for the lock.</summary>
    public async Task CloseAsync()
    {
        await Api.DoAsync($"PATCH /portfolios/{Portfolio}", "{'gateClosure': '06:00'}");
        await UntilAsync(day => day["state"] == "locked");
    }

    private Task UntilAsync(Func<Answer, bool> holds) =>
        Processes.UntilAsync(async () =>
        {
            // Slowly, since the API counts its calls.
            await Task.Delay(250);
            return await Api.SendAsync($"GET {Nomination}") is { Status: 200 } day && holds(day);
        });
}
