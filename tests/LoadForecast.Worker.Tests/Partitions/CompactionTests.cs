using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Tests.Live;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Tests.Partitions;

public class CompactionTests : LiveTest
{
    private static readonly Dataset Homes = Synthetic.Homes(3, 30);

    [Fact]
    public async Task Daily_files_add_only_their_own_readings_and_every_version_outlasts_compaction()
    {
        // Each file repeats the day before, as many senders' do.
        for (int day = 0; day < 26; day++)
        {
            await UploadDaysAsync(Homes, Homes.FirstDay.PlusDays(Math.Max(day - 1, 0)), Homes.FirstDay.PlusDays(day));
            await IdleAsync();
        }

        await using PlatformDb db = Open();
        List<Segment> segments = await db.Segments.ToListAsync(Token);
        Assert.Single(segments, segment => segment.Month == UtcMonth.Of(2024, 1).Number);
        Assert.Equal(3 * 26, segments.Sum(segment => Layer.Decode(segment.Data).Length));
        Assert.InRange(segments.Sum(segment => segment.Data.Length), 0, 3 * 3 * 26 * 24);
        foreach (int version in (int[])[1, 9, 26])
        {
            Assert.Equal(Days(version).ToCsv(), await StoredAsync(version));
        }
    }

    [Fact]
    public async Task An_undone_files_layers_go_once_no_run_rests_on_them_and_the_rest_can_still_be_undone()
    {
        Guid first = await ImportAsync(Days(10)),
            wrong = await ImportAsync(Days(12).WithMeters(Days(12).Meters.Select(meter => meter.Changed((_, kwh) => kwh + 1))));
        string revised = await StoredAsync(version: 2);
        Guid run = await PinAsync(version: 2);

        await UndoAsync(wrong);
        Assert.Equal((Days(10).ToCsv(), revised), (await StoredAsync(version: 3), await StoredAsync(version: 2)));

        await using PlatformDb db = Open();
        await db.Runs.Where(each => each.Id == run).ExecuteDeleteAsync(Token);
        await ImportAsync(Days(11));
        Assert.Equal(
            [1, 4],
            (await db.Segments.ToListAsync(Token))
                .SelectMany(segment => Layer.Decode(segment.Data))
                .Select(layer => layer.Version)
                .Distinct()
                .Order()
        );

        await UndoAsync(first);
        Assert.Equal(Days(11).ToCsv(), await StoredAsync((await db.LatestVersionAsync(PortfolioId, Token))!.Number));
    }

    [Fact]
    public async Task A_burst_of_files_is_summarised_once()
    {
        await using PlatformDb db = Open();
        var ahead = new Job
        {
            Kind = JobKind.Import,
            SubjectId = Guid.NewGuid(),
            ChainId = PortfolioId,
            Stage = 0,
            CreatedAt = DateTime.UtcNow,
            NotBefore = DateTime.UtcNow.AddDays(1),
        };
        db.Jobs.Add(ahead);
        await db.SaveChangesAsync(Token);
        for (int day = 1; day <= 4; day++)
        {
            await UploadAsync(Days(day).ToCsv());
        }

        await db.Jobs.Where(job => job.Id == ahead.Id).ExecuteDeleteAsync(Token);
        await IdleAsync();

        // A second would have left the first behind, hidden.
        Assert.Equal([4], await db.WithStaged<PortfolioSummary>().Select(summary => summary.DataVersion).ToListAsync(Token));
    }

    private static Dataset Days(int days) => Homes.Between(Homes.First, Homes.First + (24 * days));

    private async Task<Guid> ImportAsync(Dataset data)
    {
        Guid job = await UploadAsync(data.ToCsv());
        await IdleAsync();
        await using PlatformDb db = Open();
        return (await db.GetAsync<Job>(job, Token)).SubjectId;
    }

    private async Task UndoAsync(Guid upload)
    {
        await Get<DataHistory>().UndoAsync(Analyst, upload, Token);
        await IdleAsync();
    }

    private async Task<string> StoredAsync(int version)
    {
        await using PlatformDb db = Open();
        List<Meter> meters = await db.ReadMetersAsync(PortfolioId, version, Token)
            .Select(meter => meter.Meter)
            .ToListAsync(Token);
        return Homes.WithMeters(meters).ToCsv();
    }
}
