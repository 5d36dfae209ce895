using LoadForecast.Migrations.PostgreSql;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Cluster.Tests;

/// <summary>A portal and two one-slot workers on RabbitMQ and PostgreSQL, with the forecasts of a run that nothing disturbed.</summary>
public sealed class RunningCluster : IAsyncLifetime
{
    private string _portfolio = "";

    public LocalCluster Parts { get; } = new();

    public Collector Collector { get; } = new();

    public Client Client { get; private set; } = null!;

    /// <summary>Unpooled, since the server is restarted under it.</summary>
    public Database Database => PostgreSqlDatabase.At($"{Parts.ConnectionString()};Pooling=false", TimeSpan.FromMinutes(1));

    public ShardedRun Undisturbed { get; private set; } = null!;

    public string Forecasts { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        Prerequisites.ClusterPackages();
        Parts.Settings.AddRange([
            "Worker__TrainingSlots=1",
            "Jobs__SilenceSeconds=12",
            "Jobs__RetrySeconds=1",
            $"Telemetry__Endpoint={Collector.Url}",
            "Logging__Console__FormatterName=json",
            "Logging__LogLevel__LoadForecast=Information",
        ]);

        // The three start at once on a database that does not exist yet.
        await Parts.DoAsync("up 2");
        Client = await Parts.NewTenantAsync();
        await Client.UploadAsync(_portfolio = await Client.NewPortfolioAsync(), ShardedRun.Readings);
        Undisturbed = await StartRunAsync();
        Forecasts = await Undisturbed.ForecastsAsync(Client);
    }

    public Task<ShardedRun> StartRunAsync(int epochs = 30) => ShardedRun.StartAsync(Client, _portfolio, Database, epochs);

    public async Task<string> WorkerOfAsync(Job job)
    {
        await using PlatformDb db = Database.OpenWithoutTenant();
        return (await db.Workers.SingleAsync(worker => worker.Id == job.WorkerId)).Name;
    }

    public async ValueTask DisposeAsync()
    {
        await Parts.DisposeAsync();
        Collector.Dispose();
    }
}
