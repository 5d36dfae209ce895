using System.Data.Common;
using LoadForecast.Core;
using LoadForecast.Migrations.PostgreSql;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Migrations.SqlServer;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.App.Hosting;

internal enum DatabaseServer
{
    SqlServer,
    PostgreSql,
}

internal sealed class DatabaseSettings
{
    /// <summary>Empty means SQLite, in the home folder.</summary>
    public string ConnectionString { get; set; } = "";

    public DatabaseServer Provider { get; set; }

    public bool IsEmbedded() => ConnectionString == "";

    /// <summary>Creates the database if there is none, and brings its schema up to date.</summary>
    public async Task<Database> OpenAsync(string embeddedFile, TimeSpan longestSilence, CancellationToken cancellation)
    {
        try
        {
            Database database =
                IsEmbedded() ? SqliteDatabase.At(embeddedFile)
                : Provider == DatabaseServer.SqlServer ? SqlServerDatabase.At(ConnectionString)
                : PostgreSqlDatabase.At(ConnectionString, longestSilence);
            await database.MigrateAsync(cancellation);
            await using PlatformDb db = database.OpenWithoutTenant();
            if (db.Database.IsSqlServer())
            {
                await SqlServerDatabase.SetLockingAsync(db, cancellation);
            }
            else if (IsEmbedded())
            {
                await db.Database.ExecuteSqlRawAsync(SqliteDatabase.UseSnapshots, cancellation);
            }

            return database;
        }
        catch (Exception cause) when (!IsEmbedded() && cause is ArgumentException or FormatException)
        {
            // The cause could quote a part of the password.
            throw new InputException(
                $"Database:ConnectionString is not one for {Provider}. Check it, and Database:Provider.",
                cause
            );
        }
        catch (Exception cause)
            when (!cause.IsDiskFull() && (cause is DbException or System.Net.Sockets.SocketException || cause.MayPass()))
        {
            throw new InputException(
                IsEmbedded()
                    ? $"{embeddedFile} cannot be opened ({cause.Message}) Restore it from a backup, or choose another folder with --home."
                    : $"The {Provider} database cannot be opened ({cause.GetBaseException().Message}). Start its server, or check Database:ConnectionString.",
                cause
            );
        }
    }
}
