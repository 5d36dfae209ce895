using System.Diagnostics;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using static LoadForecast.Benchmarks.Installation;

namespace LoadForecast.Benchmarks;

/// <summary>A retailer's day on a <see cref="SyntheticBook"/>. Each step is a process of its own, so that its memory is its own.</summary>
internal static class LiveBenchmark
{
    /// <summary>Backtests on a few meters, and times the promotion's refit on all of them.</summary>
    public static async Task PromoteAsync(Installation site, string model)
    {
        await using PlatformDb db = site.Open();
        var request = new RunRequest(Horizon.Day, [new(model)])
        {
            Meters = new MeterSelection { Sample = 2 },
            IssueTime = new TimeOnly(10, 0),
        };
        await site.Get<RunLauncher>().StartAsync(Analyst, site.PortfolioId, request, default);
        await site.IdleAsync();

        IQueryable<ModelVersion> newestFirst = db.ModelVersions.OrderByDescending(version => version.Number);
        await MeasureAsync(site, "Refit, with the first forecast", async () =>
            await site.Get<Promotions>().PromoteAsync(Analyst, (await newestFirst.FirstAsync()).Id, default)
        );
        ModelVersion champion = await newestFirst.FirstAsync();
        Console.WriteLine($"The artifact has {champion.ArtifactBytes >> 20} MB.");
        Console.WriteLine(
            string.Join('\n', ModelNotes.Of(Forecaster.Load(await db.ReadArtifactAsync(champion, default), Models.Catalogue.All)))
        );
    }

    /// <summary>Tomorrow's forecast, from the stored readings to the stored forecast. The first two also wait for .NET to compile.</summary>
    public static async Task ForecastAsync(Installation site)
    {
        await using PlatformDb db = site.Open();
        Guid deployment = (await db.Deployments.SingleAsync()).Id;
        foreach (string name in (string[])["First forecast of the process", "Second", "Third"])
        {
            await MeasureAsync(site, name, () => site.Get<LiveForecasts>().OrderAsync(Analyst, deployment, null, default));
        }
    }

    /// <summary>Each morning, uploads the day before, and waits for the import, the summary, tomorrow's forecast and the review.</summary>
    public static async Task DaysAsync(Installation site, int days)
    {
        await using PlatformDb db = site.Open();
        string path = Path.GetTempFileName();
        for (int day = 0; day < days; day++)
        {
            DataVersion data = (await db.LatestVersionAsync(site.PortfolioId, default))!;
            int first = 48 * (data.LastDay!.Value.DayNumber + 1 - new DateOnly(2023, 1, 1).DayNumber);
            new SyntheticYear(data.Meters, IsNoisy: false).Write(path, byTime: false, new StepRange(first, first + 48));
            long before = await KeptBytesAsync(db);

            // At the issue time, the scheduler finds that the morning's forecast has the latest data.
            site.Clock.GoToMorningAfter(data.LastDay.Value, hour: 11);
            await site.SettleAsync();
            site.Clock.GoToMorningAfter(data.LastDay.Value.AddDays(1));
            await MeasureAsync(site, $"The readings of {data.LastDay.Value.AddDays(1):O}", async () =>
            {
                await using FileStream file = File.OpenRead(path);
                await site.Get<UploadInbox>()
                    .ReceiveAsync(Analyst, site.PortfolioId, UploadKind.Readings, "day.csv", file, default);
            });
            Console.WriteLine(
                $"  {(await KeptBytesAsync(db) - before) / (48.0 * data.Meters):0.0} bytes kept for each new reading, beside the forecast state."
            );
        }

        File.Delete(path);
    }

    // The state's size is fixed: the latest three are kept.
    private static async Task<long> KeptBytesAsync(PlatformDb db) =>
        await db.Segments.SumAsync(segment => (long)segment.Data.Length)
        + await db.ForecastBlocks.SumAsync(block => (long)block.Data.Length)
        + await db
            .FileChunks.Where(chunk => db.Uploads.Any(upload => upload.Id == chunk.FileId))
            .SumAsync(chunk => (long)chunk.Data.Length);

    private static async Task MeasureAsync(Installation site, string name, Func<Task> begin)
    {
        await site.SettleAsync();
        await using PlatformDb db = site.Open();
        List<Guid> earlier = await db.Jobs.Select(job => job.Id).ToListAsync();
        (var clock, TimeSpan busy) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        await begin();
        await site.SettleAsync();
        Console.WriteLine(
            $"{name}: {clock.Elapsed.TotalSeconds:0.0} s, or {(Environment.CpuUsage.TotalTime - busy).TotalSeconds:0.0} s of a processor. Peak so far {Process.GetCurrentProcess().PeakWorkingSet64 >> 20:N0} MB."
        );
        List<Job> jobs = await db.Jobs.Where(job => !earlier.Contains(job.Id)).OrderBy(job => job.StartedAt).ToListAsync();
        Console.WriteLine(
            $"  {string.Join(", ", jobs.Select(job => $"{job.Kind} {(job.FinishedAt - job.StartedAt)?.TotalSeconds:0.0} s"))}"
        );
    }
}
