using System.Data.Common;
using Microsoft.Data.SqlClient;
using Microsoft.Data.Sqlite;

namespace LoadForecast.Platform.Storage;

public static class PassingFaults
{
    public const string UnreachableMessage = "The database cannot be reached just now. Try again in a minute.";
    public const string DiskFullMessage =
        "The server's disk is full, so this could not be saved. What was saved before is safe. Ask whoever runs LoadForecast to free some space, and then try again.";

    private const int SqliteBusy = 5;

    // SqlClient sets neither IsTransient nor SqlState, so its faults are told by class and number.
    private const byte ConnectionLost = 20;

    // A timeout, no memory for a lock, a deadlock, a server that is stopping or recovering, and Azure SQL's "not now".
    private static readonly int[] SqlServerAway = [-2, 596, 922, 1204, 1205, 4060, 6005, 40197, 40501, 40613, 49918];

    // SqlClient's full pool, and EF's wrapping of each fault that it knows to be transient. Only their words tell them from a bug.
    private static readonly string[] TransientWords =
    [
        "obtaining a connection from the pool",
        "likely due to a transient failure",
    ];

    // A null, a foreign key, a duplicate, text that is too long, and an overflow.
    private static readonly int[] SqlServerBadData = [515, 547, 2601, 2627, 2628, 8115, 8152];

    // A full database, and a write, a flush or the log's index that found no room, as under a quota.
    private static readonly int[] SqliteFull = [13, 778, 1034, 4874];

    // The file group, or the log.
    private static readonly int[] SqlServerFull = [1101, 1105, 9002];

    // ENOSPC and Linux's EDQUOT, then Windows' two.
    private static readonly int[] FileSystemFull = [28, 122, unchecked((int)0x80070027), unchecked((int)0x80070070)];

    public static bool IsDiskFull(this Exception fault) =>
        fault switch
        {
            SqliteException sqlite => SqliteFull.Contains(sqlite.SqliteExtendedErrorCode),
            SqlException sql => SqlServerFull.Contains(sql.Number),
            DbException { SqlState: "53100" } => true,
            IOException when FileSystemFull.Contains(fault.HResult) => true,
            _ => fault.InnerException?.IsDiskFull() == true,
        };

    /// <summary>What to tell a user of an <see cref="IsOutage">outage</see>.</summary>
    public static string OutageMessage(this Exception fault) => fault.IsDiskFull() ? DiskFullMessage : UnreachableMessage;

    /// <summary>Whether the provider itself says that the database is away, busy or out of room.</summary>
    public static bool IsOutage(this Exception fault) =>
        fault switch
        {
            _ when fault.IsDiskFull() || SaysTransient(fault) => true,
            SqliteException sqlite => sqlite.SqliteErrorCode == SqliteBusy,
            SqlException sql => sql.Class >= ConnectionLost || SqlServerAway.Contains(sql.Number),
            DbException { IsTransient: true } => true,
            _ => fault.InnerException?.IsOutage() == true,
        };

    /// <summary>
    /// Whether the same work may succeed later, as after a restart of the database. The providers do not all say which of their
    /// faults pass, so all count but broken data and constraints (SQLSTATE classes 22 and 23).
    /// </summary>
    public static bool MayPass(this Exception fault) =>
        fault switch
        {
            Core.InputException => false,
            _ when SaysTransient(fault) => true,
            SqlException sql => !SqlServerBadData.Contains(sql.Number),
            DbException database => database.SqlState is not ['2', '2' or '3', ..],
            TimeoutException or IOException and not EndOfStreamException => true,
            _ => fault.InnerException?.MayPass() == true,
        };

    private static bool SaysTransient(Exception fault) =>
        fault is InvalidOperationException
        && TransientWords.Any(words => fault.Message.Contains(words, StringComparison.Ordinal));
}
