using LoadForecast.Platform.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace LoadForecast.Migrations.Sqlite;

/// <summary>The embedded database. <c>dotnet ef</c> finds this class when it adds a migration.</summary>
public sealed class SqliteDatabase : IDesignTimeDbContextFactory<PlatformDb>
{
    /// <summary>Without it, readers and the writer wait for each other. EF sets it on a new database, but a backup comes without.</summary>
    public const string UseSnapshots = "PRAGMA journal_mode = WAL";

    private const int LongestWaitSeconds = 60;

    public static Database At(string file) =>
        new(
            new DbContextOptionsBuilder<PlatformDb>()
                .UseSqlite(
                    new SqliteConnectionStringBuilder { DataSource = file, DefaultTimeout = LongestWaitSeconds }.ToString(),
                    sqlite => sqlite.MigrationsAssembly(typeof(SqliteDatabase).Assembly)
                )
                .AddInterceptors(new SqliteWriteQueue(TimeSpan.FromSeconds(LongestWaitSeconds)))
                .Options
        );

    public PlatformDb CreateDbContext(string[] args) => At(":memory:").OpenWithoutTenant();
}
