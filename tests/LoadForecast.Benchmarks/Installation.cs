using LoadForecast.Migrations.Sqlite;
using LoadForecast.Models;
using LoadForecast.Platform;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Worker;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LoadForecast.Benchmarks;

/// <summary>The platform and a worker on SQLite, with one tenant and one portfolio.</summary>
internal sealed class Installation(IHost host, Guid portfolioId, DirectoryInfo? temporary) : IAsyncDisposable
{
    public static readonly Caller Analyst = new(new Guid("00000000-0000-0000-0000-000000000001"), "benchmark", Role.Analyst);

    public Guid PortfolioId => portfolioId;

    public MorningClock Clock => (MorningClock)Get<TimeProvider>();

    /// <param name="folder">Keeps the database for next time. Without it, nothing is left.</param>
    public static async Task<Installation> StartAsync(string? folder = null)
    {
        DirectoryInfo home = folder is null ? Directory.CreateTempSubdirectory() : Directory.CreateDirectory(folder);
        Database database = SqliteDatabase.At(Path.Combine(home.FullName, "benchmark.db"));
        await database.MigrateAsync(default);
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddConsole();
        await using PlatformDb db = database.Open(Analyst.TenantToRead());
        var clock = new MorningClock();
        clock.GoToMorningAfter(await db.DataVersions.MaxAsync(version => version.LastDay) ?? new DateOnly(2023, 12, 31));
        builder
            .Services.AddSingleton<TimeProvider>(clock)
            .AddSingleton(new SecretKey(Secret.New()))
            .AddEmbeddedWorker()
            .AddPlatform(database, Catalogue.All);

        // The benchmark says when the scheduler looks, so that no time is spent waiting for it.
        builder.Services.Remove(builder.Services.Single(service => service.ImplementationType == typeof(PeriodicTasks)));
        IHost host = builder.Build();
        if (!await db.Tenants.AnyAsync())
        {
            db.Tenants.Add(
                new Tenant
                {
                    Id = Analyst.TenantToRead(),
                    Name = "Benchmark",
                    CreatedAt = DateTime.UtcNow,
                }
            );
            await db.SaveChangesAsync();
            await host
                .Services.GetRequiredService<PortfolioStore>()
                .CreateAsync(Analyst, "Year", "Europe/London", null, isSynthetic: true, default);
        }

        await host.Services.GetRequiredService<JobLedger>().RecoverAllAsync(default);
        await host.StartAsync();
        return new Installation(host, (await db.Portfolios.SingleAsync()).Id, folder is null ? home : null);
    }

    public T Get<T>()
        where T : notnull => host.Services.GetRequiredService<T>();

    public PlatformDb Open() => Get<Database>().Open(Analyst.TenantToRead());

    /// <summary>Waits for all jobs, and throws if any has failed.</summary>
    public async Task IdleAsync()
    {
        await using PlatformDb db = Open();
        while (await db.Jobs.Open().AnyAsync())
        {
            await Task.Delay(100);
        }

        if (await db.Jobs.FirstOrDefaultAsync(job => job.State == JobState.Failed) is { } failed)
        {
            throw new InvalidOperationException($"A {failed.Kind} job failed: {failed.Error}");
        }
    }

    /// <summary>The same, with all that the scheduler finds due.</summary>
    public async Task SettleAsync()
    {
        await using PlatformDb db = Open();
        for (bool wasBusy = true; wasBusy; )
        {
            wasBusy = await db.Jobs.Open().AnyAsync();
            await Get<LiveScheduler>().RunAsync(default);
            wasBusy |= await db.Jobs.Open().AnyAsync();
            await Task.Delay(wasBusy ? 250 : 0);
        }

        await IdleAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
        temporary?.Delete(recursive: true);
    }
}
