using System.Data;
using System.Text;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Platform;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.App.Tests.Api;

/// <summary>One server for a class of tests, with a way in to its database from the side.</summary>
public sealed class Server : IAsyncLifetime
{
    public const int RequestsPerMinute = 1500;

    private RunningServer? _running;

    public static Caller PlatformAdmin { get; } = new(null, "root@platform.example", Role.PlatformAdmin);

    public TempFolder Home { get; } = new();

    public string Url => _running!.Url;

    public string SetUpLink => _running!.SetUpLink!;

    public Database Database => SqliteDatabase.At(Home.PathOf("loadforecast.db"));

    public TenantDirectory Tenants =>
        field ??= AddPlatform(new ServiceCollection()).BuildServiceProvider().GetRequiredService<TenantDirectory>();

    public async ValueTask InitializeAsync() =>
        _running = await RunningServer.StartAsync(
            Home,
            $$"""{ "Api": { "RequestsPerMinute": {{RequestsPerMinute}} }, "Site": { "SignInsPerMinute": 1000 } }"""
        );

    /// <summary>Its folder stays, so that it can be started again.</summary>
    public async Task StopAsync()
    {
        await (_running?.DisposeAsync() ?? default);
        _running = null;
    }

    /// <summary>Every route and page, as the portal maps them.</summary>
    public async Task<RouteEndpoint[]> RoutingTableAsync()
    {
        // The executable's static files are not among them.
        await File.WriteAllTextAsync(
            Path.Combine(AppContext.BaseDirectory, "LoadForecast.Portal.staticwebassets.endpoints.json"),
            """{"Version":1,"Endpoints":[]}"""
        );
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = "LoadForecast.Portal" });
        builder.WebHost.UseKestrelCore();
        AddPlatform(builder.Services).AddPortal(new());
        await using WebApplication app = builder.Build();
        app.MapPortal();
        return [.. ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>()];
    }

    public async Task<Client> NewTenantAsync() =>
        new(Url, (await Tenants.CreateWithKeyAsync($"{Guid.NewGuid()}", CancellationToken.None)).Key);

    /// <summary>The rows that a query gives, each as text, with binary columns as Latin-1.</summary>
    public async Task<List<string>> QueryAsync(string sql)
    {
        await using var connection = new SqliteConnection($"Data Source={Home.PathOf("loadforecast.db")};Pooling=false");
        await connection.OpenAsync();
        await using SqliteDataReader reader = await new SqliteCommand(sql, connection).ExecuteReaderAsync();
        return
        [
            .. reader
                .Cast<IDataRecord>()
                .Select(row =>
                    string.Join(
                        '|',
                        Enumerable
                            .Range(0, row.FieldCount)
                            .Select(column => row[column] is byte[] bytes ? Encoding.Latin1.GetString(bytes) : $"{row[column]}")
                    )
                ),
        ];
    }

    /// <summary>Every row of every table that holds a text, straight from the file, each after its table's name.</summary>
    public async Task<List<(string Table, string Row)>> RowsWithAsync(string text)
    {
        List<(string, string)> rows = [];
        foreach (string table in await QueryAsync("SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name"))
        {
            rows.AddRange(
                (await QueryAsync($"SELECT * FROM \"{table}\""))
                    .Where(row => row.Contains(text, StringComparison.OrdinalIgnoreCase))
                    .Select(row => (table, row))
            );
        }

        return rows;
    }

    public async Task UntilNoneAsync(string sql)
    {
        using var hung = new CancellationTokenSource(Processes.Patience);
        while (await QueryAsync(sql) is not [])
        {
            await Task.Delay(100, hung.Token);
        }
    }

    /// <summary>The schedule may add more at any moment.</summary>
    public Task IdleAsync() =>
        UntilNoneAsync(
            "SELECT j.Id FROM Jobs j JOIN Tenants t ON t.Id = TenantId WHERE j.State = 'Running' OR (j.State = 'Queued' AND t.State = 'Active')"
        );

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Home.Dispose();
    }

    private IServiceCollection AddPlatform(IServiceCollection services) => services.AddPlatform(Database, new ModelCatalogue([]));
}
