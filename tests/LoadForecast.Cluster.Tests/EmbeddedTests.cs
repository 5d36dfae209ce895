using LoadForecast.Migrations.Sqlite;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Cluster.Tests;

/// <summary><c>serve</c> on SQLite, held to the cluster's forecasts.</summary>
[Collection<OnCluster>]
public sealed class EmbeddedTests(RunningCluster cluster) : IAsyncDisposable
{
    private readonly TempFolder _home = new();
    private RunningServer? _server;

    private Database Database => SqliteDatabase.At(_home.PathOf("loadforecast.db"));

    [Fact]
    public async Task It_survives_a_kill_during_an_import_and_during_training_and_a_backup_from_then_restores()
    {
        _server = await RunningServer.StartAsync(_home);
        Client client = await Client.OfNewTenantAsync(_server.Url, _home.Root);
        string portfolio = await client.NewPortfolioAsync();
        await using PlatformDb db = Database.OpenWithoutTenant();
        IQueryable<Job> importing = db
            .Jobs.IgnoreQueryFilters()
            .Where(job => job.Kind == JobKind.Import && job.State == JobState.Running);

        // The first query is slow, and the import could be over by its end.
        Assert.False(await importing.AnyAsync(TestContext.Current.CancellationToken));
        string import = (await client.DoAsync($"POST /portfolios/{portfolio}/uploads", Client.Form(ShardedRun.Readings)))[
            "jobId"
        ];
        await Processes.UntilAsync(() => importing.AnyAsync());
        await _server.StopAsync();
        Assert.True(await importing.AnyAsync(TestContext.Current.CancellationToken));

        client = await RestartAsync(_home, client);
        Assert.Equal("succeeded", (await client.FinishAsync($"/jobs/{import}"))["state"]);
        ShardedRun run = await ShardedRun.StartAsync(client, portfolio, Database);
        await run.FittingAsync();
        client = await RestartAsync(_home, client);

        using var restored = new TempFolder();
        string[] backup = ["admin", "backup", restored.PathOf("loadforecast.db"), "--home", _home.Root];
        Assert.Equal(0, (await Processes.RunAsync(Processes.LoadForecast, backup)).ExitCode);
        Assert.Contains("exists already", (await Processes.RunAsync(Processes.LoadForecast, backup)).Errors);
        Assert.Equal(cluster.Forecasts, await run.ForecastsAsync(client));
        Assert.Contains(await run.JobsAsync(), job => job.Losses == 1);

        client = await RestartAsync(restored, client);
        Assert.Equal(cluster.Forecasts, await (run with { Database = SqliteDatabase.At(backup[2]) }).ForecastsAsync(client));
        await _server.StopAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (_server?.DisposeAsync() ?? default);
        _home.Dispose();
    }

    private async Task<Client> RestartAsync(TempFolder home, Client client)
    {
        await _server!.DisposeAsync();
        _server = await RunningServer.StartAsync(home);
        return new Client(_server.Url, client.Key);
    }
}
