using System.Text;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.QuickStarts;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Connections;

/// <summary>Fourteen mornings over the start of summer time, with nobody signed in after the first set-up.</summary>
public class FortnightTests : ConnectionTest
{
    private const int Days = 14,
        Duplicate = 1,
        HalfWritten = 3,
        Late = 5,
        WeatherOutage = 8,
        Refusal = 10,
        Restart = 12;

    private int _status = 200;

    [Fact]
    public async Task Each_days_nomination_is_delivered_with_the_right_alerts_and_no_reading_is_lost_or_doubled()
    {
        Series celsius = Sites.Weather.Recorded.TemperatureC;
        Service.Celsius = (_, time) =>
            celsius[Sites.Calendar.Grid.StepAt(time)] is var known && float.IsFinite(known) ? known : 8;
        using FileServer source = await FileServer.SftpAsync(),
            market = await FileServer.S3Async();
        using var desk = new LoopbackHttp(_ => new(_status));
        using var pager = new LoopbackHttp(_ => new(200));
        await SetUpAsync(source, market, desk, pager);

        for (int day = 0; day < Days; day++)
        {
            await LiveThroughAsync(day, source.Folder);
        }

        LocalDate[] days = [.. Enumerable.Range(1, Days).Select(Start.PlusDays)];
        foreach (LocalDate day in days)
        {
            string[][] locked = await FileAsync(day);
            Assert.All(new[] { Outbox, market.Folder }, folder =>
                Assert.Equal(
                    locked,
                    File.ReadLines(Assert.Single(Directory.GetFiles(folder, $"*{day:R}*"))).Select(line => line.Split(','))
                )
            );
            Assert.InRange((await DayAsync(day)).TotalKwh / LoadOn(day).Sum(), 0.8, 1.2);
        }

        Assert.Equal(
            days.Select(day => $"{day:R}"),
            Messages(desk, "nomination.locked")
                .Select(body => $"{body["data"]!["rows"]![0]!["date"]}")
                .Where((_, at) => at != Refusal)
        );
        await AssertReadingsAsync(CsvOf(Sites.FirstDay, Start.PlusDays(Days - 2)));
        Assert.Equal(Days, await CountAsync(db => db.Uploads.Where(upload => upload.Kind == UploadKind.Readings)));

        await using PlatformDb db = Open();
        List<Alert> alerts = await db.Alerts.OrderBy(alert => alert.RaisedAt).ToListAsync(Token);
        TestContext.Current.TestOutputHelper!.WriteLine(
            string.Join('\n', alerts.Select(alert => $"{alert.RaisedAt:s} {alert.Kind} {alert.Message}"))
        );
        Assert.Equal(
            [
                (Late, AlertKind.LateFile),
                (WeatherOutage, AlertKind.LateFile),
                (WeatherOutage, AlertKind.FailedFeed),
                (Refusal, AlertKind.FailedDelivery),
                (Refusal, AlertKind.LateNomination),
            ],
            alerts.Select(alert => (Period.DaysBetween(Start, LocalDate.FromDateTime(alert.RaisedAt)), alert.Kind))
        );
        Assert.Contains("no readings by 09:00", alerts[0].Message);
        Assert.Contains("no weather forecast by 09:00", alerts[1].Message);
        Assert.All(alerts, alert =>
            Assert.True(
                alert.RaisedAt <= Midnight(LocalDate.FromDateTime(alert.RaisedAt)).AddHours(10) && alert.ResolvedAt is not null
            )
        );
        Assert.Equal(
            alerts.Select(alert => $"{alert.Id}"),
            Messages(pager, "alert.raised").Select(body => $"{body["data"]!["id"]}")
        );
    }

    // The guide does the rest: the weather's history, the test, and the champion.
    private async Task SetUpAsync(FileServer source, FileServer market, LoopbackHttp desk, LoopbackHttp pager)
    {
        await WaitUntilAsync(Start, "05:00");
        PortfolioId = await Get<QuickStartGuide>()
            .BeginAsync(Analyst, "Sites", (await Get<Towns>().FindAsync("Leeds", Token))[0], null, new TimeOnly(10, 0), Token);
        await Get<UploadInbox>()
            .PreviewAsync(
                Analyst,
                PortfolioId,
                "history.csv",
                new MemoryStream(Encoding.UTF8.GetBytes(CsvOf(Sites.FirstDay, Start.PlusDays(-1)))),
                Token
            );
        await ConnectAsync(ConnectionKind.SftpFeed, source);
        await ConnectAsync(ConnectionKind.S3Delivery, market);
        await AddAsync(ConnectionKind.Webhook, new() { Address = desk.Url, Sends = [DeliveryKind.Nomination] });
        await Connections.AddAsync(
            Analyst,
            PortfolioId,
            ConnectionKind.Webhook,
            new("Pager", new() { Address = pager.Url, Sends = [DeliveryKind.Alert] }),
            Token
        );
        await SettleAsync();

        QuickStartView start = await Get<QuickStartGuide>().GetAsync(Analyst, PortfolioId, Token);
        Assert.Equal((QuickStartStep.Done, null), (start.Step, start.Problem));
        Assert.Equal(
            TargetWeather.Issued,
            (await Get<RunReports>().GetAsync(Analyst, start.RunId!.Value, Token)).Run.TargetWeather
        );
        Live = (await LiveAsync()).Deployment.Id;
    }

    private async Task LiveThroughAsync(int day, string source)
    {
        (LocalDate today, LocalDate yesterday) = (Start.PlusDays(day), Start.PlusDays(day - 1));
        (string name, string csv) = ($"{yesterday:R}.csv", CsvOf(yesterday, yesterday));
        (Service.IsDown, _status) = (day == WeatherOutage, day == Refusal ? 503 : 200);
        await WaitUntilAsync(today, "06:00");
        if (day == HalfWritten)
        {
            Put(source, name, csv[..(csv.Length / 2)]);
            await PassAsync(300, 30);
        }

        if (day is not (0 or Late))
        {
            Put(source, name, csv);
            await PassAsync(300, 60);
        }

        if (day == Duplicate)
        {
            Put(source, $"resent {name}", csv);
            await PassAsync(300, 60);
        }

        foreach (string time in new[] { "08:45", "09:00", "09:30" })
        {
            await WaitUntilAsync(today, time);
        }

        // The process stops with the day locked and its deliveries queued.
        if (day == Restart)
        {
            await StopWorkerAsync();
            await LookAsync(today, "10:00");
            await StartWorkerAsync();
        }

        await WaitUntilAsync(today, "10:00");
        if (day is Late or WeatherOutage or Refusal)
        {
            (Service.IsDown, _status) = (false, 200);
            Put(source, name, csv);
            await PassAsync(300, 60);
        }
    }
}
