using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>An import that never ends holds nothing up for long.</summary>
public class DeadlineTests : SmallLiveTest
{
    [Theory]
    [InlineData("06:00", null, "06:15")]
    [InlineData("06:00", "10:00", "06:15")]
    [InlineData("09:20", "10:00", "09:30")]
    [InlineData("10:00", "10:00", "09:30")]
    [InlineData("11:00", "10:00", "11:15")]
    public void The_deadline_is_a_quarter_of_an_hour_on_and_half_an_hour_before_gate_closure(
        string due,
        string? gate,
        string deadline
    )
    {
        static DateTime InSummer(string time) => Midnight(new LocalDate(2024, 7, 1)) + Time(time).ToTimeSpan();

        Assert.Equal(InSummer(deadline), ForecastDeadline.Of(InSummer(due), gate is null ? null : Time(gate), London));
    }

    [Fact]
    public async Task The_daily_forecast_goes_by_what_has_come_at_its_deadline_and_another_follows_the_import()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await ConfigureAsync(new LiveSettings { ForecastsOnUpload = false });
        await WaitUntilAsync(Start, "23:00");
        await HoldImportsAsync(day: 1, "05:59");
        await UploadDaysAsync(Sites, Start, Start);

        await LookAsync(day: 1, "06:14");
        Assert.Single(await IssuedAsync());
        await LookAsync(day: 1, "06:15");
        await LookAsync(day: 1, "08:00");
        Assert.Equal([AlertKind.LateImport], await OpenAlertsAsync());
        await ReleaseImportsAsync();

        Assert.Empty(await OpenAlertsAsync());
        Assert.Equal(
            [
                (ForecastReason.Deadline, Midnight(Start.PlusDays(2)), Midnight(Start)),
                (ForecastReason.Upload, Midnight(Start.PlusDays(2)), Midnight(Start.PlusDays(1))),
            ],
            (await IssuedAsync()).Skip(1).Select(forecast => (forecast.Reason, forecast.Origin, forecast.ReadingsEnd))
        );
    }

    [Fact]
    public async Task One_that_is_due_at_gate_closure_comes_half_an_hour_before_it()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await ConfigureAsync(new LiveSettings { ForecastAt = Time("10:00") });
        await using (PlatformDb db = Open())
        {
            (await db.GetAsync<Portfolio>(PortfolioId, Token)).GateClosure = Time("10:00");
            await db.SaveChangesAsync(Token);
        }

        await WaitUntilAsync(Start, "23:00");
        await HoldImportsAsync(day: 1, "09:00");
        foreach (string time in new[] { "09:29", "09:30", "09:45", "10:00" })
        {
            await LookAsync(day: 1, time);
        }

        Assert.Equal(Midnight(Start.PlusDays(1)).AddHours(9.5), Assert.Single((await IssuedAsync()).Skip(1)).IssuedAt);
        Assert.Equal(2, await CountAsync(db => db.ForecastOrders.Where(order => order.Reason == ForecastReason.Deadline)));
    }

    [Fact]
    public async Task Readings_that_are_in_are_forecast_from_scored_and_retrained_on_while_another_file_hangs()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await ConfigureAsync(new LiveSettings { ForecastAt = null, RetrainEveryDays = 1 });
        Clock.Now = Midnight(Start.PlusDays(2)).AddHours(5);
        await UploadDaysAsync(Sites, Start, Start.PlusDays(1));
        await IdleAsync();
        await HoldImportsAsync(day: 2, "05:00");
        async Task<(int, int, int)> CountsAsync() =>
            (
                (await IssuedAsync()).Count,
                await CountAsync(db => db.ForecastScores),
                await CountAsync(db => db.Refits.Where(refit => refit.IsChallenger))
            );

        await LookAsync(day: 2, "05:14");
        Assert.Equal((1, 0, 0), await CountsAsync());
        await LookAsync(day: 2, "05:15");
        Assert.Equal((2, 1, 1), await CountsAsync());
    }

    [Fact]
    public async Task A_review_that_failed_is_tried_again_without_new_data()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await using (PlatformDb db = Open())
        {
            await db
                .Jobs.Where(job => job.Kind == JobKind.Review)
                .ExecuteUpdateAsync(set => set.SetProperty(job => job.State, JobState.Failed), Token);
            await db.Deployments.ExecuteUpdateAsync(
                set =>
                    set.SetProperty(live => live.ReviewedVersion, 0).SetProperty(live => live.ReportedThrough, (DateOnly?)null),
                Token
            );
        }

        await WaitUntilAsync(Start.PlusDays(4), "05:00");

        Assert.Equal([AlertKind.StaleData], await OpenAlertsAsync());
    }

    private static TimeOnly Time(string text) => TimeOnly.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    // Later imports queue behind this one, which is never ready.
    private async Task HoldImportsAsync(int day, string time)
    {
        await using PlatformDb db = Open();
        Clock.Now = Midnight(Start.PlusDays(day)) + Time(time).ToTimeSpan();
        db.Jobs.Add(
            new Job
            {
                Kind = JobKind.Import,
                SubjectId = Guid.NewGuid(),
                ChainId = PortfolioId,
                Stage = 100,
                CreatedAt = Clock.Now.UtcDateTime,
                NotBefore = Clock.Now.UtcDateTime.AddYears(1),
            }
        );
        await db.SaveChangesAsync(Token);
        await LookAsync(day, time);
    }

    private async Task ReleaseImportsAsync()
    {
        await using PlatformDb db = Open();
        await db.Jobs.Where(job => job.ChainId == PortfolioId && job.Stage == 100).ExecuteDeleteAsync(Token);
        await SettleAsync();
    }

    private async Task LookAsync(int day, string time)
    {
        Clock.Now = Midnight(Start.PlusDays(day)) + Time(time).ToTimeSpan();
        await Get<LiveScheduler>().RunAsync(Token);
        await UntilAsync(async () => await CountAsync(db => db.Jobs.Open().Where(job => job.Kind != JobKind.Import)) == 0);
    }
}
