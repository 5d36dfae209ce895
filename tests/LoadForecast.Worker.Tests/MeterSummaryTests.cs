using LoadForecast.Core.Quality;
using LoadForecast.Core.Summaries;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

/// <summary>The expected values are worked by hand.</summary>
public class MeterSummaryTests : TestPlatform
{
    // Ten days. "gappy" lacks its second day, and peaks once. "gone" stops after two.
    private static readonly string Readings = Synthetic
        .Hourly(240, ("100%_a", hour => 1 + (hour % 2)), ("gappy", hour => hour / 24 == 1 ? double.NaN
                : hour == 100 ? 13
                : 4 - (hour % 2)), ("gone", hour => hour < 48 ? 1 - (0.5 * (hour % 2)) : double.NaN))
        .ToCsv();

    private MeterStore Meters => Get<MeterStore>();

    [Fact]
    public async Task A_job_summarises_the_portfolio_and_each_meter()
    {
        await ImportAsync();

        PortfolioSummary summary = (await Meters.SummaryAsync(Analyst, PortfolioId, Token)).Summary!;
        PortfolioDigest digest = (await Meters.DigestAsync(Analyst, PortfolioId, Token))!.Digest;
        MeterSummary gappy = Assert.Single((await Meters.ListAsync(Analyst, PortfolioId, new MeterQuery("gappy"), Token)).Items);

        Assert.Equal(
            (3, 1, 1, 504.0 / 528, 0),
            (summary.Meters, summary.PatchyMeters, summary.SilentMeters, summary.Completeness, summary.WeatherShare)
        );
        Assert.Equal(["tariff"], summary.Attributes);
        Assert.Equal([6, 2, 14], new[] { 0, 24, 100 }.Select(hour => digest.TotalKwh[hour]));
        Assert.Equal((0.9, 13, 1.0 / 9), (gappy.Completeness, gappy.PeakKw, gappy.OutlierShare));
        Assert.Equal(85, gappy.DailyKwh!.Value, 1e-4);
        Assert.Equal([FindingKind.Gaps], gappy.Findings());
        Assert.Equal(Synthetic.Settings("tariff=Économie"), gappy.ReadAttributes());
    }

    [Fact]
    public async Task Meters_are_searched_filtered_and_sorted()
    {
        await ImportAsync();
        async Task<string> ListAsync(MeterQuery query) =>
            string.Join(' ', (await Meters.ListAsync(Analyst, PortfolioId, query, Token)).Items.Select(meter => meter.MeterId));

        Assert.Equal("gappy gone", await ListAsync(new(" G ")));
        Assert.Equal("gappy", await ListAsync(new("éco")));
        Assert.Equal("100%_a", await ListAsync(new("%")));
        Assert.Equal("", await ListAsync(new("g_ne")));
        Assert.Equal("gone", await ListAsync(new() { Filter = MeterFilter.Silent }));
        Assert.Equal("gappy", await ListAsync(new() { Filter = MeterFilter.Patchy, Finding = FindingKind.Gaps }));
        Assert.Equal("", await ListAsync(new() { Finding = FindingKind.Negatives }));
        Assert.Equal("gappy 100%_a gone", await ListAsync(new(Order: MeterOrder.Energy, Descending: true)));
        Assert.Equal("gone 100%_a gappy", await ListAsync(new(Order: MeterOrder.Last)));
        Assert.Equal("100%_a gone gappy", await ListAsync(new(Order: MeterOrder.Completeness, Descending: true)));
    }

    [Fact]
    public async Task Pages_hold_each_meter_once_even_when_all_tie()
    {
        await UploadAsync(
            Synthetic.Hourly(3, [.. Enumerable.Range(10, 60).Select(i => ($"m{i}", (Func<int, double>)(_ => 1)))]).ToCsv()
        );
        await IdleAsync();

        List<string> listed = [];
        foreach (int page in new[] { -1, 2, int.MaxValue })
        {
            Paged<MeterSummary> found = await Meters.ListAsync(Analyst, PortfolioId, new("", MeterOrder.Peak, true, page), Token);
            listed.AddRange(found.Items.Select(meter => meter.MeterId));
        }

        Assert.Equal(Enumerable.Range(10, 60).Select(i => $"m{i}"), listed);
    }

    [Fact]
    public async Task A_late_job_for_earlier_data_leaves_the_newest_summary_alone()
    {
        await ImportAsync();
        await using PlatformDb db = Open();

        db.Jobs.Add(
            PortfolioSummary.JobFor(await db.DataVersions.SingleAsync(version => version.Number == 1, Token), DateTime.UtcNow)
        );
        await db.SaveChangesAsync(Token);
        Get<JobSignal>().Raise();
        await IdleAsync();

        Assert.Equal(2, (await db.PortfolioSummaries.SingleAsync(Token)).DataVersion);
        Assert.Equal(3, await db.MeterSummaries.CountAsync(Token));
        Assert.False(await db.Jobs.AnyAsync(job => job.State != JobState.Succeeded, Token));
    }

    [Fact]
    public async Task A_summary_that_failed_can_be_tried_again()
    {
        await ImportAsync();
        await using PlatformDb db = Open();
        await db.PortfolioSummaries.ExecuteDeleteAsync(Token);
        await db
            .Jobs.Where(job => job.Kind == JobKind.Summarise)
            .ExecuteUpdateAsync(set => set.SetProperty(job => job.State, JobState.Failed), Token);

        await Assert.ThrowsAsync<ForbiddenException>(() =>
            Meters.RetrySummaryAsync(Analyst with { Role = Role.Viewer }, PortfolioId, Token)
        );
        await Meters.RetrySummaryAsync(Analyst, PortfolioId, Token);
        await IdleAsync();

        SummaryView view = await Meters.SummaryAsync(Analyst, PortfolioId, Token);
        Assert.Equal((JobState.Succeeded, 3), (view.Job!.State, view.Summary!.Meters));
    }

    [Fact]
    public async Task Another_tenant_sees_no_meter()
    {
        await ImportAsync();

        Assert.Equal(new SummaryView(null, null), await Meters.SummaryAsync(Rival, PortfolioId, Token));
        Assert.Null(await Meters.DigestAsync(Rival, PortfolioId, Token));
        Assert.Empty((await Meters.ListAsync(Rival, PortfolioId, new MeterQuery(), Token)).Items);
        await Assert.ThrowsAsync<NotFoundException>(() => Meters.GetAsync(Rival, PortfolioId, "gone", Token));
        Assert.Equal(48, (await Meters.GetAsync(Analyst, PortfolioId, "gone", Token)).Stored.Meter.Load.Length);
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private async Task ImportAsync()
    {
        await UploadAsync(Readings);
        await UploadAsync("meter_id,tariff\ngappy,Économie", UploadKind.Attributes);
        await IdleAsync();
    }
}
