using LoadForecast.Migrations.PostgreSql;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Migrations.SqlServer;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tests;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

[assembly: AssemblyFixture(typeof(TestDatabases))]

namespace LoadForecast.Platform.Tests;

public enum Provider
{
    Sqlite,
    PostgreSql,
    SqlServer,
}

/// <summary>Names a new database for each test. A PostgreSQL server is started when the first test asks for one.</summary>
public sealed class TestDatabases : IAsyncDisposable
{
    // Copying a migrated file is much quicker than migrating for each test.
    private static readonly Lazy<Task<byte[]>> MigratedSqlite = new(MigrateSqliteAsync);

    private readonly LocalCluster _cluster = new();
    private readonly Lazy<Task> _started;

    public TestDatabases() => _started = new(() => _cluster.DoAsync("start database"));

    /// <summary>For the tests that name none.</summary>
    public static Provider Usual =>
        Enum.Parse<Provider>(Environment.GetEnvironmentVariable("LOADFORECAST_TEST_DATABASE") ?? "Sqlite");

    public static async Task<Database> NewAsync(Provider provider, TempFolder folder, bool mayHaveSchema = false)
    {
        string name = $"test_{Guid.NewGuid():N}";
        switch (provider)
        {
            case Provider.PostgreSql:
                Prerequisites.ClusterPackages();
                TestDatabases shared = (await TestContext.Current.GetFixture<TestDatabases>())!;
                await shared._started.Value;
                return PostgreSqlDatabase.At(shared._cluster.ConnectionString(name), TimeSpan.FromMinutes(2));
            case Provider.SqlServer:
                string? server = Environment.GetEnvironmentVariable("LOADFORECAST_SQLSERVER");
                Assert.SkipWhen(server is null, "LOADFORECAST_SQLSERVER does not hold a connection string.");
                return SqlServerDatabase.At($"{server};Database={name}");
            default:
                string file = folder.PathOf($"{name}.db");
                if (mayHaveSchema)
                {
                    await File.WriteAllBytesAsync(file, await MigratedSqlite.Value);
                }

                return SqlServerShadow.Behind(SqliteDatabase.At(file));
        }
    }

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    private static async Task<byte[]> MigrateSqliteAsync()
    {
        using var folder = new TempFolder();
        Database database = SqlServerShadow.Behind(SqliteDatabase.At(folder.PathOf("empty.db")));
        await database.MigrateAsync(CancellationToken.None);
        await using PlatformDb db = database.OpenWithoutTenant();
        await db.Database.ExecuteSqlRawAsync("PRAGMA wal_checkpoint(TRUNCATE)");
        SqliteConnection.ClearPool((SqliteConnection)db.Database.GetDbConnection());
        return await File.ReadAllBytesAsync(folder.PathOf("empty.db"));
    }
}
