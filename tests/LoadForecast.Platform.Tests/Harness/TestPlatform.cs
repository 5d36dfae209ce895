using System.Text;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Migrations.SqlServer;
using LoadForecast.Models;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;

namespace LoadForecast.Platform.Tests;

/// <summary>The platform on a real database of its own, with two tenants. The worker's and the portal's tests share it.</summary>
public abstract class TestPlatform : IAsyncLifetime
{
    private readonly TempFolder _folder = new();
    private IHost? _host;

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    protected Database Database { get; private set; } = null!;

    protected virtual Provider Provider => TestDatabases.Usual;

    protected Caller Analyst { get; } = new(Guid.NewGuid(), "analyst@one.example", Role.Analyst);

    protected Caller Rival { get; } = new(Guid.NewGuid(), "admin@two.example", Role.TenantAdmin);

    /// <summary>An empty portfolio of the analyst's.</summary>
    protected Guid PortfolioId { get; set; }

    protected virtual ModelCatalogue Models => Catalogue.All;

    public async ValueTask InitializeAsync()
    {
        Database = await TestDatabases.NewAsync(Provider, _folder, mayHaveSchema: true);
        await Database.MigrateAsync(Token);
        await using PlatformDb db = Database.OpenWithoutTenant();
        if (Provider == Provider.SqlServer)
        {
            await SqlServerDatabase.SetLockingAsync(db, Token);
        }

        db.Tenants.AddRange(
            new[] { Analyst, Rival }.Select(caller => new Tenant
            {
                Id = caller.TenantToRead(),
                Name = caller.Name,
                CreatedAt = DateTime.UtcNow,
            })
        );
        await db.SaveChangesAsync(Token);
        await RestartAsync();
        PortfolioId = await Get<PortfolioStore>()
            .CreateAsync(Analyst, "Homes", "Europe/London", holidayRegion: null, isSynthetic: true, Token);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await using (PlatformDb? db = Database?.OpenWithoutTenant())
        {
            await (db?.Database.EnsureDeletedAsync() ?? Task.CompletedTask);
        }

        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static Task UntilAsync(Func<Task<bool>> condition) => Processes.UntilAsync(condition);

    protected virtual void Configure(IServiceCollection services) { }

    protected IServiceProvider Services => _host!.Services;

    protected T Get<T>()
        where T : notnull => _host!.Services.GetRequiredService<T>();

    protected PlatformDb Open() => Database.Open(Analyst.TenantToRead());

    protected async Task RestartAsync()
    {
        await StopAsync();
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        Configure(builder.Services);
        builder.Services.AddPlatform(Database, Models).TryAddSingleton(new SecretKey("a synthetic key, for these tests alone"));
        _host = builder.Build();
        await Get<JobLedger>().RecoverAllAsync(Token);
        await _host.StartAsync(Token);
    }

    protected Task<Guid> UploadAsync(string text, UploadKind kind = UploadKind.Readings) =>
        Get<UploadInbox>()
            .ReceiveAsync(Analyst, PortfolioId, kind, "upload.csv", new MemoryStream(Encoding.UTF8.GetBytes(text)), Token);

    /// <param name="entries">Each an id, then any settings: "lstm epochs=2".</param>
    protected Task<Guid> StartRunAsync(Horizon horizon, params string[] entries) =>
        Get<RunLauncher>()
            .StartAsync(
                Analyst,
                PortfolioId,
                new RunRequest(
                    horizon,
                    [
                        .. entries
                            .Select(entry => $"{entry} ".Split(' ', 2))
                            .Select(parts => new EntryRequest(parts[0], Synthetic.Settings(parts[1]))),
                    ]
                ),
                Token
            );

    /// <summary>Adds the row of a run that rests on a data version, so that compaction keeps that version.</summary>
    protected async Task<Guid> PinAsync(int version)
    {
        await using PlatformDb db = Open();
        var run = new Run
        {
            PortfolioId = PortfolioId,
            Name = "pin",
            DataVersion = version,
            Horizon = Horizon.Day,
            DelayHours = default,
            TrainFrom = default,
            TestFrom = default,
            TestTo = default,
            Seed = default,
            CreatedBy = "pin",
            CreatedAt = default,
        };
        db.Runs.Add(run);
        await db.SaveChangesAsync(Token);
        return run.Id;
    }

    protected Task IdleAsync() =>
        UntilAsync(async () =>
        {
            await using PlatformDb db = Open();
            return !await db.Jobs.Open().AnyAsync(Token);
        });

    private async Task StopAsync()
    {
        if (_host is not null)
        {
            await _host.StopAsync(CancellationToken.None);
            await ((IAsyncDisposable)_host).DisposeAsync();
        }
    }
}
