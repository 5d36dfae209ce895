using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;
using SQLitePCL;

namespace LoadForecast.Migrations.Sqlite;

/// <summary>
/// Lets one writer at a time wait for SQLite's write lock, while the others queue without a thread. The driver waits by sleeping,
/// so a burst of writers would put the whole thread pool to sleep. No answer could then be sent, and the web server would reset
/// the connections of requests that had succeeded, taking their clients for slow readers.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The semaphore has no handle to free.")]
internal sealed class SqliteWriteQueue(TimeSpan longestWait) : DbCommandInterceptor, IDbTransactionInterceptor
{
    private const int RetryMilliseconds = 1000;

    private readonly SemaphoreSlim _turn = new(1);

    public async ValueTask<InterceptionResult<DbTransaction>> TransactionStartingAsync(
        DbConnection connection,
        TransactionStartingEventData eventData,
        InterceptionResult<DbTransaction> result,
        CancellationToken cancellationToken = default
    ) =>
        // A snapshot only reads, and so takes no lock.
        eventData.IsolationLevel == IsolationLevel.Snapshot
            ? InterceptionResult<DbTransaction>.SuppressWithResult(
                ((SqliteConnection)connection).BeginTransaction(deferred: true)
            )
            : await InTurnAsync(connection, () => connection.BeginTransaction(eventData.IsolationLevel), cancellationToken);

    public override async ValueTask<InterceptionResult<int>> NonQueryExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<int> result,
        CancellationToken cancellationToken = default
    ) =>
        command.Transaction is null ? await InTurnAsync(command.Connection!, command.ExecuteNonQuery, cancellationToken) : result;

    // A save of one row has no transaction.
    public override async ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
        DbCommand command,
        CommandEventData eventData,
        InterceptionResult<DbDataReader> result,
        CancellationToken cancellationToken = default
    ) =>
        command.Transaction is null && eventData.CommandSource == CommandSource.SaveChanges
            ? await InTurnAsync<DbDataReader>(command.Connection!, command.ExecuteReader, cancellationToken)
            : result;

    // The turn ends once the lock is taken, so whoever holds the lock never queues.
    private async Task<InterceptionResult<T>> InTurnAsync<T>(
        DbConnection connection,
        Func<T> takeLock,
        CancellationToken cancellation
    )
    {
        if (!await _turn.WaitAsync(longestWait, cancellation))
        {
            throw new SqliteException("The database is locked, and too many writers are waiting for it.", raw.SQLITE_BUSY);
        }

        try
        {
            // SQLite's own retries start after a millisecond, and the driver's only after 150.
            _ = raw.sqlite3_busy_timeout(((SqliteConnection)connection).Handle, RetryMilliseconds);
            return InterceptionResult<T>.SuppressWithResult(takeLock());
        }
        finally
        {
            _turn.Release();
        }
    }
}
