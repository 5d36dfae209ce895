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
        )
        {
            TakeTurnToMigrate = (db, cancellation) => TakeTurnAsync(file, db, cancellation),
        };

    public PlatformDb CreateDbContext(string[] args) => At(":memory:").OpenWithoutTenant();

    // EF's lock is a row, which stays if its process is killed. A file's lock ends with the process, so whoever has it may clear that row.
    private static async Task<IDisposable> TakeTurnAsync(string file, PlatformDb db, CancellationToken cancellation)
    {
        FileStream? turn = null;
        for (DateTime limit = DateTime.UtcNow.AddSeconds(LongestWaitSeconds); turn is null; )
        {
            try
            {
                turn = new FileStream(
                    $"{file}-migrating",
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException fault) when (fault is not DirectoryNotFoundException && DateTime.UtcNow < limit)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(100), cancellation);
            }
        }

        try
        {
            if (File.Exists(file))
            {
                await db.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock", cancellation);
            }

            return turn;
        }
        catch
        {
            await turn.DisposeAsync();
            throw;
        }
    }
}
