using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>An event's files. Each row ends with its local time, that time's zone and the unit.</summary>
public sealed class EventDownloads(Database database, EventResults events)
{
    public const string IntervalsCsv = "intervals.csv";
    public const string CustomersCsv = "customers.csv";
    public const string EarlierCsv = "earlier.csv";

    private const int MostLooks = 120;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);
    private static readonly string[] EarlierColumns =
    [
        "meter_id",
        "reported_until",
        "cause",
        "event_start",
        "method",
        "baseline",
        "actual",
        "reduction",
    ];
    private static readonly string[] SpanColumns = ["local_start", "local_end", "time_zone", "unit"];

    /// <param name="method">For the intervals. Null for the programme's own.</param>
    public async Task<Download> OpenAsync(
        Caller caller,
        Guid programmeId,
        Guid eventId,
        string file,
        string? method,
        CancellationToken cancellation
    )
    {
        EventView view = await events.GetAsync(caller, programmeId, eventId, cancellation);

        // A file cannot say that its figures are about to change, so it waits for them.
        for (int look = 0; file != EarlierCsv && view is { IsPending: true, Report: not null }; look++)
        {
            await Task.Delay(
                look < MostLooks
                    ? BetweenLooks
                    : throw new InputException(
                        "The event is being measured again, since its inputs have changed. Ask for the file again in a minute."
                    ),
                cancellation
            );
            view = await events.GetAsync(caller, programmeId, eventId, cancellation);
        }

        ResponseEvent called = view.Event;
        Guid tenantId = caller.TenantToRead();
        await using PlatformDb db = database.Open(tenantId);
        DateTimeZone zone = await db.ZoneAsync(called.PortfolioId, cancellation);
        Table table = (file, view.Report) switch
        {
            (EarlierCsv, _) => new Table(
                "Earlier",
                [.. EarlierColumns, .. SpanColumns],
                EarlierRowsAsync(tenantId, eventId, zone)
            ),
            (_, null) => throw new NotFoundException("report"),
            _ when view.IsStuck => throw new InputException(
                "The event's inputs have changed, and measuring it again failed, so its figures may be wrong. Have an account manager press Measure again."
            ),
            (IntervalsCsv, var report) => Intervals(called, report, report.By(method).Method, zone),
            (CustomersCsv, var report) => Customers(called, report, zone),
            _ => throw new NotFoundException("file"),
        };
        string programme = (await db.GetAsync<Programme>(programmeId, cancellation)).Name;
        string slug = Download.Slug($"{programme} event {Clock(called.Time.Start, zone):yyyy-MM-dd HHmm}");
        return new Download($"{slug}-{file}", Download.Csv, (target, token) => TableCsv.WriteAsync(target, table, token));
    }

    private static DateTime Clock(Instant time, DateTimeZone zone) => time.InZone(zone).ToDateTimeUnspecified();

    private static object?[] SpanCells(EventTime time, DateTimeZone zone) =>
        [Clock(time.Start, zone), Clock(time.End, zone), zone.Id, ForecastCsv.Unit];

    private Table Intervals(ResponseEvent called, EventReport report, string method, DateTimeZone zone)
    {
        EventSpan span = called.Time.On(report.Grid);
        object?[] Completed(object?[] row, int offset) =>
            [.. row, Clock(report.Grid.StartOf(span.First + offset), zone), zone.Id, ForecastCsv.Unit];

        return new Table(
            "Intervals",
            [.. ResponseTables.IntervalColumns, "local_time", "time_zone", "unit"],
            OutcomesAsync(called)
                .Where(outcome => outcome.Method == method)
                .SelectMany(outcome => ResponseTables.IntervalRows(outcome, span, report.Grid).Select(Completed))
        );
    }

    private Table Customers(ResponseEvent called, EventReport report, DateTimeZone zone)
    {
        object?[] Row(MeterOutcome outcome) =>
            [.. ResponseTables.OutcomeRow(outcome, called.Time.On(report.Grid), report.Grid), .. SpanCells(called.Time, zone)];

        return new Table("Customers", [.. ResponseTables.OutcomeColumns, .. SpanColumns], OutcomesAsync(called).Select(Row));
    }

    private async IAsyncEnumerable<MeterOutcome> OutcomesAsync(ResponseEvent called)
    {
        await using PlatformDb db = database.Open(called.TenantId);
        IQueryable<Participation> parts = db
            .Participations.AsNoTracking()
            .Where(part => part.EventId == called.Id)
            .OrderBy(part => part.MeterId);
        await foreach (MeterOutcome outcome in parts.AsAsyncEnumerable().SelectMany(part => part.Read()))
        {
            yield return outcome;
        }
    }

    private async IAsyncEnumerable<object?[]> EarlierRowsAsync(Guid tenantId, Guid eventId, DateTimeZone zone)
    {
        await using PlatformDb db = database.Open(tenantId);
        var rows =
            from result in db.EarlierResults
            where result.EventId == eventId
            join part in db.EarlierReductions on result.Id equals part.ResultId
            orderby result.ReplacedAt descending, part.MeterId
            select new { result, part };
        await foreach (var row in rows.AsNoTracking().AsAsyncEnumerable())
        {
            var time = new EventTime(Instant.FromDateTimeUtc(row.result.Start), Instant.FromDateTimeUtc(row.result.End));
            yield return
            [
                row.part.MeterId,
                Instant.FromDateTimeUtc(row.result.ReplacedAt),
                row.result.Cause,
                time.Start,
                row.result.Method,
                row.part.BaselineKwh,
                row.part.ActualKwh,
                ResponseTables.Rounded(row.part.BaselineKwh - row.part.ActualKwh),
                .. SpanCells(time, zone),
            ];
        }
    }
}
