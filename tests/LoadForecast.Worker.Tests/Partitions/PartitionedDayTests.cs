using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Partitions;

public class PartitionedDayTests : PartitionedTest
{
    private const int Days = 3;

    [Fact]
    public async Task Days_in_partitions_give_the_whole_portfolios_results_although_workers_are_lost_in_every_stage()
    {
        await LoadAsync();
        await AssertSummaryAsync();
        await GoLiveAsync();
        HashSet<string> lost = await WhileLosingWorkersAsync(() => NextMorningAsync(1));
        lost.UnionWith(await WhileLosingWorkersAsync(() => NextMorningAsync(2), JobKind.Review));
        await NextMorningAsync(3);

        await AssertAsWholeAsync();
        await using PlatformDb db = Open();
        Assert.Equal(
            [0, 1, 2],
            ForecastFacts.Load((await IssuedAsync())[^1].Facts).Partitions!.Select(blocks => blocks.Partition)
        );
        Assert.Equal(
            [UtcMonth.Of(2024, 5).Number],
            await db.SettledParts.Select(part => part.Month).Distinct().ToListAsync(Token)
        );
        Assert.Superset(
            new HashSet<string>
            {
                "Import 0",
                "Import part 2",
                "Summarise 0",
                "Summarise part 1",
                "Summarise 1",
                "Summarise part 2",
                "Forecast 0",
                "Forecast part 2",
                "Forecast 2",
                "Forecast part 3",
                "Forecast 3",
                "Forecast part 4",
                "Forecast 4",
                "Review 0",
                "Review part 2",
                "Review 2",
                "Review part 3",
            },
            lost
        );
        await UntilAsync(async () =>
        {
            // The dispatcher sweeps by the clock, which stands still here.
            await Get<JobLedger>().SweepAsync(Token);
            return !await db.JobNotes.AnyAsync(Token) && !await db.WithStaged<Job>().AnyAsync(job => job.LeadId != null, Token);
        });
    }

    [Fact]
    public async Task An_ordinary_day_reads_no_month_before_the_weeks_that_the_model_needs()
    {
        await LoadAsync();
        await GoLiveAsync("week-mean reconcile=false");
        await NextMorningAsync(1);
        await NextMorningAsync(2);
        await using PlatformDb db = Open();

        // The summary charts the whole past of the few meters with the most gaps. Their bundle is the third.
        int march = UtcMonth.Of(2024, 3).Number;
        Assert.True(
            await db
                .Segments.Where(segment => segment.Month < march && segment.Bundle < 40)
                .ExecuteUpdateAsync(set => set.SetProperty(segment => segment.Data, "damaged"u8.ToArray()), Token) > 0
        );
        await NextMorningAsync(3);

        Assert.Empty(
            await db
                .Jobs.Where(job => job.State != JobState.Succeeded)
                .Select(job => job.Kind + ": " + job.Error)
                .ToListAsync(Token)
        );
        Assert.Equal(Midnight(Start.PlusDays(4)), (await IssuedAsync())[^1].Origin);
        await Assert.ThrowsAsync<InputException>(() =>
            Get<MeterStore>().GetAsync(Analyst, PortfolioId, Sites.Meters[0].Id, Token)
        );
    }

    [Fact]
    public async Task What_was_settled_follows_a_correction_a_contract_and_an_erasure()
    {
        await LoadAsync();
        (Meter meter, LocalDate day) = (Sites.Meters[7], Start.PlusDays(-100));

        await UploadDaysAsync(Sites.WithMeters([meter.Changed((_, kwh) => 1.5f * kwh)]), day, day);
        await SettleAsync();
        await AssertSummaryAsync();

        await UploadAsync($"meter_id,supply_from\n{meter.Id},{day:R}", UploadKind.Attributes);
        await SettleAsync();
        Assert.Equal(11, (await Get<MeterStore>().DigestAsync(Analyst, PortfolioId, Token))!.Digest.Reporting[30]);

        await Get<MeterEraser>().EraseAsync(Analyst with { Role = Role.TenantAdmin }, PortfolioId, meter.Id, Token);
        await SettleAsync();
        await AssertSummaryAsync();
    }

    [Fact]
    public async Task A_meter_is_found_in_its_partitions_blocks_and_erased_from_them()
    {
        await LoadAsync();
        await GoLiveAsync("week-mean reconcile=false");
        await NextMorningAsync(1);
        async Task<List<string>> FoundAsync()
        {
            ForecastView view = await Get<LiveForecasts>().GetAsync(Analyst, (await IssuedAsync())[^1].Id, Token);
            string[] ids = [.. Sites.Meters.Select(meter => meter.Id), "joiner", "nobody"];
            return
            [
                .. (await Task.WhenAll(ids.Select(id => Get<LiveForecasts>().MeterAsync(Analyst, view, id, Token))))
                    .Select(found => found?.Issued.Id)
                    .OfType<string>(),
            ];
        }

        Assert.Equal(Sites.Meters.Select(meter => meter.Id).Append("joiner"), await FoundAsync());

        // The middle partition's whole block goes.
        foreach (Meter meter in Sites.Meters.Skip(4).Take(4))
        {
            await Get<MeterEraser>().EraseAsync(Analyst with { Role = Role.TenantAdmin }, PortfolioId, meter.Id, Token);
            await IdleAsync();
        }

        Assert.Equal(
            Sites.Meters.Take(4).Concat(Sites.Meters.Skip(8)).Select(meter => meter.Id).Append("joiner"),
            await FoundAsync()
        );
    }

    private async Task AssertAsWholeAsync()
    {
        await using PlatformDb db = Open();
        Assert.Empty(
            await db
                .Jobs.Where(job => job.State != JobState.Succeeded)
                .Select(job => job.Kind + ": " + job.Error)
                .ToListAsync(Token)
        );
        await AssertSummaryAsync();
        List<IssuedForecast> issued = await IssuedAsync();
        await AssertAsInBacktestAsync(
            [.. issued.DistinctBy(forecast => forecast.Origin)],
            new Split(Sites.FirstDay, Start.PlusDays(1), Start.PlusDays(Days + 1)),
            Spec,
            Model
        );

        Dataset whole = (
            await db.ReadDatasetAsync(PortfolioId, (await db.LatestVersionAsync(PortfolioId, Token))!.Number, null, Token)
        ).InHindsight();
        List<ForecastScore> scores = await db.ForecastScores.ToListAsync(Token);
        Assert.Equal(Days - 1, scores.Count);
        foreach (ForecastScore score in scores)
        {
            int start = whole.Calendar.Grid.StepAt(
                Instant.FromDateTimeUtc(issued.Single(forecast => forecast.Id == score.ForecastId).Origin)
            );
            LiveScore stored = LiveScore.Load(score.Data),
                expected = LiveScore.Of(
                    whole,
                    [Spec.OriginAt(start, whole.Calendar)],
                    (await db.ReadForecastBlockAsync(score.ForecastId, 0, Token))[0],
                    await db.ReadMeterForecastsAsync(score.ForecastId, Token).ToListAsync(Token)
                );
            Assert.Equal(
                (expected.Forecasts, expected.Meters.Points, expected.Meters.Within90),
                (stored.Forecasts, stored.Meters.Points, stored.Meters.Within90)
            );
            Assert.Equal(expected.Meters.Wape!.Value, stored.Meters.Wape!.Value, 1e-4);
            Assert.Equal(expected.Total.Wape!.Value, stored.Total.Wape!.Value, 1e-3);
            Assert.Equal(expected.Total.BaselineWape!.Value, stored.Total.BaselineWape!.Value, 1e-3);
        }
    }
}
