using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Connections;

/// <summary>Runs a connection once, and records how that went. A run may be repeated or cut off at any point without harm.</summary>
public sealed class ConnectionRunner(
    Database database,
    Collector collector,
    WeatherFeed weather,
    Courier courier,
    ConnectionFaults faults,
    TimeProvider clock
)
{
    // A wrong password that is tried every minute would get the account locked.
    internal static readonly TimeSpan AfterLastingFault = TimeSpan.FromHours(1);
    private const int LongestPauseMinutes = 5;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public async Task RunAsync(Guid tenantId, Guid connectionId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(tenantId);
        if (
            await db.Connections.AsNoTracking().SingleOrDefaultAsync(each => each.Id == connectionId, cancellation)
            is not { IsPaused: false } connection
        )
        {
            return;
        }

        DateTime began = Now;
        RunOutcome outcome;
        try
        {
            outcome = await (
                connection.Kind == ConnectionKind.Weather ? weather.RunAsync(db, connection, cancellation)
                : connection.Kind.IsFeed() ? collector.RunAsync(db, connection, cancellation)
                : courier.RunAsync(db, connection, cancellation)
            );
        }
        catch (Exception fault) when (ConnectionFaults.IsOfConnection(fault, cancellation))
        {
            outcome = RunOutcome.Failed(faults.Explain(fault, connection));
        }

        await RecordAsync(connection, began, outcome);
    }

    private async Task RecordAsync(Connection before, DateTime began, RunOutcome outcome)
    {
        await using PlatformDb db = database.Open(before.TenantId);
        await using var transaction = await db.LockTenantAsync(CancellationToken.None);
        if (await db.Connections.SingleOrDefaultAsync(each => each.Id == before.Id) is not { } connection)
        {
            return;
        }

        if ((outcome.Text ?? (connection.Failures > 0 ? "It works again." : null)) is { } text)
        {
            await LogAsync(db, connection, text, outcome.IsFailure);
        }

        (connection.Failures, connection.Error) = outcome.IsFailure ? (connection.Failures + 1, outcome.Text) : (0, null);
        connection.LastRunAt = began;

        // Somebody may have asked for another run meanwhile.
        if (connection.ResumeAt == before.ResumeAt)
        {
            connection.ResumeAt = outcome switch
            {
                { IsFailure: false } or { IsOfDelivery: true } => outcome.ResumeAt,
                { IsLasting: true } when !connection.IsFolder => Now + AfterLastingFault,
                _ => Now.AddMinutes(Math.Min(connection.Failures, LongestPauseMinutes)),
            };
        }

        await db.SaveChangesAsync();
        await transaction.CommitAsync();
    }

    private async Task LogAsync(PlatformDb db, Connection connection, string text, bool isFailure)
    {
        IQueryable<ConnectionRun> runs = db.ConnectionRuns.Where(run => run.ConnectionId == connection.Id);
        ConnectionRun? last = await runs.OrderByDescending(run => run.Number).FirstOrDefaultAsync();
        if (last?.Text == text)
        {
            last.At = Now;
            last.Times = last.Times + 1;
            return;
        }

        int number = (last?.Number ?? 0) + 1;
        db.ConnectionRuns.Add(
            new ConnectionRun
            {
                ConnectionId = connection.Id,
                Number = number,
                At = Now,
                IsFailure = isFailure,
                Text = text,
            }
        );
        await runs.Where(run => run.Number <= number - ConnectionRun.MostKept).ExecuteDeleteAsync();
    }
}
