using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

public class UploadReviewTests : TestPlatform
{
    private UploadReview Review => Get<UploadReview>();

    private DataHistory History => Get<DataHistory>();

    [Fact]
    public async Task A_preview_asks_changes_nothing_and_its_answer_serves_the_next_file()
    {
        Guid first = await PreviewAsync("meter,time,value\na,2024-01-18 00:00,500\na,2024-01-18 01:00,700");
        (UploadView view, PreviewReport? seen) = await Review.GetAsync(Analyst, first, Token);
        Assert.Equal(
            (UploadState.Open, Setting.Unit),
            (view.State, seen!.Notes.Single(note => note.Kind == NoteKind.Question).Setting)
        );
        await Assert.ThrowsAsync<InputException>(() => Review.ConfirmAsync(Analyst, first, Token));

        await Review.CorrectAsync(Analyst, first, UploadKind.Readings, new() { Unit = EnergyUnit.Wh, MeterId = "b" }, Token);
        await IdleAsync();
        await using (PlatformDb db = Open())
        {
            Assert.Equal((0, 0), (await db.Segments.CountAsync(Token), await db.DataVersions.CountAsync(Token)));
        }

        await Review.ConfirmAsync(Analyst, first, Token);
        await ImportAsync("meter,time,value\na,2024-01-18 02:00,900");

        Assert.Equal("a 0.9 | b 0.5 0.7", await StoredAsync());
    }

    [Fact]
    public async Task Undoing_an_earlier_import_keeps_the_later_ones_and_the_versions_that_a_run_rests_on()
    {
        await ImportAsync(Hours(0, "1 1 1"));
        Guid wrong = await ImportAsync(Hours(1, "5 5 5 5"));
        await ImportAsync(Hours(2, "5 7"));
        Assert.Equal("a 1 5 5 7 5", await StoredAsync());
        await PinAsync(version: 3);

        await History.UndoAsync(Analyst, wrong, Token);
        await IdleAsync();

        Assert.Equal(("a 1 1 5 7", "a 1 5 5 7 5"), (await StoredAsync(), await StoredAsync(version: 3)));
        await using PlatformDb db = Open();
        Assert.Equal(4, (await db.LatestVersionAsync(PortfolioId, Token))!.Readings);
        await Review.DiscardAsync(Analyst, wrong, Token);
        Assert.Equal(("a 1 5 5 7 5", 2), (await StoredAsync(version: 3), await db.FileChunks.CountAsync(Token)));
    }

    [Fact]
    public async Task Undoing_the_only_import_frees_the_interval_and_it_can_be_imported_again()
    {
        Guid hourly = await ImportAsync(Hours(0, "1 2 3 4"));
        await History.UndoAsync(Analyst, hourly, Token);
        await ImportAsync("meter,time,kwh\na,2024-01-18T00:00Z,3\na,2024-01-18T00:30Z,4");
        Assert.Equal("a 3 4", await StoredAsync());

        await Review.ConfirmAsync(Analyst, hourly, Token);
        await IdleAsync();

        Assert.Contains(
            "60-minute readings, which cannot be made into 30-minute",
            (await Review.GetAsync(Analyst, hourly, Token)).View.Job.Error
        );
        Assert.Equal("a 3 4", await StoredAsync());
    }

    [Fact]
    public async Task Weather_is_recognised_and_undone()
    {
        await ImportAsync(Hours(0, "1 2"));
        await ImportAsync("time,temp_c\n2024-01-18T00:00Z,3");
        Guid later = await ImportAsync("time,temp_f\n2024-01-18T00:00Z,50");
        await History.UndoAsync(Analyst, later, Token);

        await using PlatformDb db = Open();
        Assert.Equal(
            (10, 3),
            (
                (await db.ReadWeatherAsync(await db.VersionAsync(PortfolioId, 3, Token), Token)).Recorded.TemperatureC.Values[0],
                (await db.ReadWeatherAsync(await db.VersionAsync(PortfolioId, 4, Token), Token)).Recorded.TemperatureC.Values[0]
            )
        );
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    public async Task The_later_revision_wins_whichever_is_uploaded_first(int first, int second)
    {
        foreach (int revision in new[] { first, second })
        {
            await ImportAsync(
                $"meter,start,end,kwh,status,revised\na,2024-01-18T00:00Z,2024-01-18T01:00Z,{revision},{(revision == 1 ? "Estimated" : "Actual")},2024-02-0{revision}"
            );
        }

        await using PlatformDb db = Open();
        StoredMeter meter = (
            await db.ReadMeterAsync(PortfolioId, (await db.LatestVersionAsync(PortfolioId, Token))!.Number, "a", Token)
        )!;
        Assert.Equal((2, 0), (meter.Meter.Load.Values[0], meter.Quality.Count(FindingKind.Estimated)));
    }

    [Fact]
    public async Task Export_is_kept_apart_until_the_portfolio_chooses_net()
    {
        await ImportAsync("meter,time,import kWh,export kWh\na,2024-01-18T00:00Z,1.1,0\na,2024-01-18T01:00Z,0.2,0.7");
        Assert.Equal("a 1.1 0.2", await StoredAsync());

        await History.SetChannelAsync(Analyst, PortfolioId, Channel.Net, Token);

        Assert.Equal(("a 1.1 -0.5", "a 1.1 0.2"), (await StoredAsync(), await StoredAsync(version: 1)));
    }

    [Fact]
    public async Task An_error_code_is_stored_as_sent_and_kept_from_the_models()
    {
        await ImportAsync(Hours(0, "1 16777.215 2"));

        await using PlatformDb db = Open();
        var meter = (await db.ReadDatasetAsync(PortfolioId, 1, null, Token)).Meters[0];
        Assert.Equal("a 1 16777.215 2", await StoredAsync());
        Assert.Equal([1, float.NaN, 2], meter.Load.Values.ToArray());
        Assert.Equal(HoldReason.ErrorCode, Assert.Single(meter.Holds).Reason);
    }

    [Fact]
    public async Task Only_the_tenants_analysts_change_an_upload_and_only_the_tenant_reads_it()
    {
        Guid id = await ImportAsync(Hours(0, "1 2"));
        Func<Caller, Task>[] changes =
        [
            caller => Review.CorrectAsync(caller, id, UploadKind.Readings, new(), Token),
            caller => Review.ConfirmAsync(caller, id, Token),
            caller => Review.DiscardAsync(caller, id, Token),
            caller => History.UndoAsync(caller, id, Token),
            caller => History.SetChannelAsync(caller, PortfolioId, Channel.Net, Token),
        ];
        Func<Caller, Task>[] reads =
        [
            caller => Review.GetAsync(caller, id, Token),
            caller => Get<DataExports>().OriginalAsync(caller, id, Token),
            caller => Get<DataExports>().ReadingsAsync(caller, PortfolioId, Token),
            caller => Get<DataExports>().QualityAsync(caller, PortfolioId, Token),
        ];

        await Assert.AllAsync(changes.Concat(reads), call => Assert.ThrowsAsync<NotFoundException>(() => call(Rival)));
        await Assert.AllAsync(changes, call =>
            Assert.ThrowsAsync<ForbiddenException>(() => call(Analyst with { Role = Role.Viewer }))
        );
        await Assert.AllAsync(changes[..3], call => Assert.ThrowsAsync<InputException>(() => call(Analyst)));
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private static string Hours(int first, string values) =>
        $"meter_id,timestamp,kwh\n{string.Concat(values.Split(' ').Select((kwh, hour) => $"a,2024-01-18T0{first + hour}:00Z,{kwh}\n"))}";

    private async Task<Guid> PreviewAsync(string text)
    {
        await IdleAsync();
        Guid id = await Get<UploadInbox>()
            .PreviewAsync(Analyst, PortfolioId, "upload.csv", new MemoryStream(Encoding.UTF8.GetBytes(text)), Token);
        await IdleAsync();
        return id;
    }

    private async Task<Guid> ImportAsync(string text)
    {
        Guid id = await PreviewAsync(text);
        await Review.ConfirmAsync(Analyst, id, Token);
        await IdleAsync();
        return id;
    }

    private async Task<string> StoredAsync(int? version = null)
    {
        await using PlatformDb db = Open();
        List<StoredMeter> meters = await db.ReadMetersAsync(
                PortfolioId,
                version ?? (await db.LatestVersionAsync(PortfolioId, Token))!.Number,
                Token
            )
            .ToListAsync(Token);
        return string.Join(
            " | ",
            meters.Select(stored => $"{stored.Meter.Id} {string.Join(' ', stored.Meter.Load.Values.ToArray())}")
        );
    }
}
