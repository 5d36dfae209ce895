using System.Data.Common;

namespace LoadForecast.Platform.Storage;

public static class PassingFaults
{
    public const string OutageMessage = "The database cannot be reached just now. Try again in a minute.";

    /// <summary>Whether the provider itself says that the database is away or busy.</summary>
    public static bool IsOutage(this Exception fault) =>
        fault is DbException { IsTransient: true } || fault.InnerException?.IsOutage() == true;

    /// <summary>
    /// Whether the same work may succeed later, as after a restart of the database. The providers do not all say which of their
    /// faults pass, so all count but broken data and constraints (SQLSTATE classes 22 and 23).
    /// </summary>
    public static bool MayPass(this Exception fault) =>
        fault switch
        {
            Core.InputException => false,
            DbException database => database.SqlState is not ['2', '2' or '3', ..],
            TimeoutException or IOException and not EndOfStreamException => true,
            _ => fault.InnerException?.MayPass() == true,
        };
}
