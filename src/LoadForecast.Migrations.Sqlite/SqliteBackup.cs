using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Migrations.Sqlite;

public static class SqliteBackup
{
    /// <summary>A copy of the database at one moment. Copying its file while it is in use could give a damaged one.</summary>
    public static async Task WriteAsync(Database database, string file, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        if (!db.Database.IsSqlite())
        {
            throw new InputException(
                "This command copies only the embedded database. Back a database server up with its own tools, as docs/operations.md shows."
            );
        }

        string partial = $"{file}.{Guid.NewGuid():N}.partial";
        try
        {
            await new FileStream(
                Path.Exists(file) ? throw new IOException("It exists already.") : partial,
                SecretFile.OwnerOnly()
            ).DisposeAsync();
            await db.Database.ExecuteSqlAsync($"VACUUM INTO {Path.GetFullPath(partial)}", cancellation);
            File.Move(partial, file);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new InputException(
                $"{InputException.Printable(file)} cannot be written ({cause.Message}) Name a new file in a folder with room for it.",
                cause
            );
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }
}
