using System.Text;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Cluster.Tests;

/// <summary>A run of networks in several shards, started through the API and watched in the database.</summary>
public sealed record ShardedRun(Database Database, Guid Id)
{
    public static string Readings { get; } = Synthetic.Homes(32, 35).ToCsv();

    public static async Task<ShardedRun> StartAsync(Client client, string portfolio, Database database, int epochs = 30)
    {
        string options = $"{{'epochs': '{epochs}', 'patience': '0'}}";
        Answer run = await client.DoAsync(
            $"POST /portfolios/{portfolio}/runs",
            $"{{'horizon': 'next', 'entries': [{{'model': 'lstm', 'options': {options}}}]}}"
        );
        return new ShardedRun(database, Guid.Parse(run["id"]));
    }

    public async Task<List<Job>> JobsAsync()
    {
        await using PlatformDb db = Database.OpenWithoutTenant();
        return await db
            .Jobs.IgnoreQueryFilters()
            .Where(job => db.RunEntries.Any(entry => entry.Id == job.SubjectId && entry.RunId == Id))
            .ToListAsync();
    }

    /// <summary>Waits until a shard is being fitted.</summary>
    public async Task<Job> FittingAsync()
    {
        Job? shard = null;
        await Processes.UntilAsync(async () =>
        {
            List<Job> jobs = await JobsAsync();
            Assert.Contains(jobs, job => job is { Kind: JobKind.Join, State: JobState.Queued });
            return (shard = jobs.Where(job => job is { Kind: JobKind.Fit, State: JobState.Running }).MaxBy(job => job.StartedAt))
                is not null;
        });
        return shard!;
    }

    /// <summary>Waits for the end, checks that it came once, and returns the model's forecasts.</summary>
    public async Task<string> ForecastsAsync(Client client)
    {
        await Processes.UntilAsync(async () => !(await JobsAsync()).Exists(job => job.IsOpen));
        Assert.All(await JobsAsync(), job =>
            Assert.True(job.State == JobState.Succeeded, $"{job.Kind}: {job.State}. {job.Error}")
        );

        await using PlatformDb db = Database.OpenWithoutTenant();
        Guid[] entries = await db
            .RunEntries.IgnoreQueryFilters()
            .Where(entry => entry.RunId == Id)
            .Select(entry => entry.Id)
            .ToArrayAsync();
        Assert.Equal(
            entries.Length,
            await db.ModelVersions.IgnoreQueryFilters().CountAsync(version => entries.Contains(version.EntryId!.Value))
        );
        Assert.Equal(
            entries.Length,
            await db.AnalysisBlocks.IgnoreQueryFilters().CountAsync(block => entries.Contains(block.EntryId))
        );
        return Encoding.UTF8.GetString(await client.DownloadAsync($"/runs/{Id}/files/forecasts.csv"));
    }
}
