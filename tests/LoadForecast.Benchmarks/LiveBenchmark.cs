using System.Diagnostics;
using System.Text;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;
using static LoadForecast.Benchmarks.Installation;

namespace LoadForecast.Benchmarks;

/// <summary>A day-ahead forecast by <c>auto</c>. Training and scoring are two processes, so that scoring's memory is its own.</summary>
internal static class LiveBenchmark
{
    private static readonly LocalDate FirstUnseen = new(2024, 1, 1);

    /// <summary>Imports the year unless it is there, backtests on a sample, and promotes the result, which refits it on all the meters.</summary>
    public static async Task PromoteAsync(Installation site, string path, string model, Horizon horizon)
    {
        await using PlatformDb db = site.Open();
        if (!await db.DataVersions.AnyAsync())
        {
            await using FileStream readings = File.OpenRead(path);
            using var weather = new MemoryStream(Encoding.UTF8.GetBytes(SyntheticYear.Weather()));
            await site.Get<UploadInbox>()
                .ReceiveAsync(Analyst, site.PortfolioId, UploadKind.Readings, "year.csv", readings, default);
            await site.Get<UploadInbox>()
                .ReceiveAsync(Analyst, site.PortfolioId, UploadKind.Weather, "weather.csv", weather, default);
            await site.IdleAsync();
        }

        var request = new RunRequest(horizon, [new(model)]) { Meters = new MeterSelection { Sample = 5 } };
        await site.Get<RunLauncher>().StartAsync(Analyst, site.PortfolioId, request, default);
        await site.IdleAsync();

        var clock = Stopwatch.StartNew();
        IQueryable<ModelVersion> newestFirst = db.ModelVersions.OrderByDescending(version => version.Number);
        await site.Get<Promotions>().PromoteAsync(Analyst, (await newestFirst.FirstAsync()).Id, default);
        await site.IdleAsync();
        ModelVersion champion = await newestFirst.FirstAsync();
        Console.WriteLine(
            $"Refitted in {clock.Elapsed.TotalMinutes:0.0} min. Processor time in all {Environment.CpuUsage.TotalTime.TotalMinutes:0.0} min. Peak {Peak()}. The artifact has {champion.ArtifactBytes >> 20} MB."
        );
        var forecaster = Forecasting.Predictions.Forecaster.Load(
            await db.ReadArtifactAsync(champion, default),
            Models.Catalogue.All
        );
        Console.WriteLine(string.Join('\n', Forecasting.Predictions.ModelNotes.Of(forecaster)));
    }

    /// <summary>First with readings right up to the origin. Then with a day to bridge and a state to carry, as when tomorrow is forecast.</summary>
    public static async Task ForecastAsync(Installation site)
    {
        await site.IdleAsync();
        await using PlatformDb db = site.Open();
        Guid deployment = (await db.Deployments.SingleAsync(each => each.Horizon == Horizon.Day)).Id;
        foreach (int day in (int[])[0, 1])
        {
            var clock = Stopwatch.StartNew();
            Guid id = await site.Get<LiveForecasts>().OrderAsync(Analyst, deployment, FirstUnseen.PlusDays(day), default);
            await site.IdleAsync();
            ForecastFacts facts = (await site.Get<LiveForecasts>().GetAsync(Analyst, id, default)).Facts;
            long bytes = await db
                .ForecastBlocks.Where(block => block.ForecastId == id)
                .SumAsync(block => (long)block.Data.Length);
            Console.WriteLine(
                $"{facts.Meters:N0} meters, {day} days bridged, {facts.Fallbacks.Sum(each => each.Meters)} fell back: {clock.Elapsed.TotalSeconds:0.0} s, {bytes >> 20} MB stored. Peak {Peak()}."
            );
        }
    }

    private static string Peak() => $"{Process.GetCurrentProcess().PeakWorkingSet64 >> 20:N0} MB";
}
