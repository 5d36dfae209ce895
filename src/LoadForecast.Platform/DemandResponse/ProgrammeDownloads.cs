using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

public sealed class ProgrammeDownloads(Database database, ProgrammeStore programmes, CandidateLookup queue, EventResults events)
{
    public const string CandidatesCsv = "candidates.csv",
        CandidatesWorkbook = "candidates.xlsx",
        IntervalsCsv = "intervals.csv",
        CustomersCsv = "customers.csv";

    private static readonly string[] DecisionColumns =
    [
        "state",
        "rejection_reason",
        "owner",
        "pinned",
        "measured_events",
        "measured_kw",
        "notes",
    ];

    /// <summary>The candidates that match a query, with what was decided, measured and noted of each.</summary>
    public async Task<Download> CandidatesAsync(
        Caller caller,
        Guid programmeId,
        string file,
        QueueQuery query,
        CancellationToken cancellation
    )
    {
        ProgrammeView view = await programmes.GetAsync(caller, programmeId, cancellation);
        ProgrammeRules rules = view.Ranking?.Rules ?? throw new NotFoundException("ranking");
        await using PlatformDb db = database.Open(caller.TenantToRead());
        ILookup<string, string> notes = (
            await db
                .CandidateHistory.Where(entry => entry.ProgrammeId == programmeId && entry.IsNote)
                .OrderBy(entry => entry.At)
                .ToListAsync(cancellation)
        ).ToLookup(entry => entry.MeterId, entry => entry.Text);
        object?[] Row(QueueItem item) =>
            [
                .. ResponseTables.CandidateRow(item.Candidate, item.IsSelected, rules),
                item.Standing.State.ToString().ToLowerInvariant(),
                item.Standing.Reason,
                item.Standing.Owner,
                item.Standing.IsPinned ? "true" : "false",
                item.Events,
                ResponseTables.Rounded(item.MeasuredKw),
                string.Join(" | ", notes[item.MeterId]),
            ];

        var table = new Table(
            "Candidates",
            [.. ResponseTables.CandidateColumns, .. DecisionColumns],
            (await queue.ListAllAsync(caller, programmeId, query, cancellation)).Select(Row)
        );
        return file switch
        {
            CandidatesCsv => AsCsv(view.Programme.Name, file, table),
            CandidatesWorkbook => new Download($"{Download.Slug(view.Programme.Name)}-{file}", Download.Xlsx, (target, token) =>
                Workbook.WriteAsync(target, [table], token)
            ),
            _ => throw new NotFoundException("file"),
        };
    }

    /// <param name="method">For the intervals. Null for the programme's own.</param>
    public async Task<Download> EventAsync(
        Caller caller,
        Guid programmeId,
        Guid eventId,
        string file,
        string? method,
        CancellationToken cancellation
    )
    {
        EventView view = await events.GetAsync(caller, programmeId, eventId, cancellation);
        EventReport report = view.Report ?? throw new NotFoundException("report");
        (EventSpan span, string chosen) = (view.Event.Time.On(report.Grid), report.By(method).Method);
        IAsyncEnumerable<MeterOutcome> outcomes = OutcomesAsync(caller.TenantToRead(), eventId);
        Table table = file switch
        {
            IntervalsCsv => new Table(
                "Intervals",
                ResponseTables.IntervalColumns,
                outcomes
                    .Where(outcome => outcome.Method == chosen)
                    .SelectMany(outcome => ResponseTables.IntervalRows(outcome, span, report.Grid))
            ),
            CustomersCsv => new Table(
                "Customers",
                ResponseTables.OutcomeColumns,
                outcomes.Select(outcome => ResponseTables.OutcomeRow(outcome, span, report.Grid))
            ),
            _ => throw new NotFoundException("file"),
        };
        return AsCsv($"event {view.Event.Start:yyyy-MM-dd}", file, table);
    }

    private static Download AsCsv(string subject, string file, Table table) =>
        new($"{Download.Slug(subject)}-{file}", Download.Csv, (target, token) => TableCsv.WriteAsync(target, table, token));

    private async IAsyncEnumerable<MeterOutcome> OutcomesAsync(Guid tenantId, Guid eventId)
    {
        await using PlatformDb db = database.Open(tenantId);
        IQueryable<Participation> parts = db
            .Participations.AsNoTracking()
            .Where(part => part.EventId == eventId)
            .OrderBy(part => part.MeterId);
        await foreach (MeterOutcome outcome in parts.AsAsyncEnumerable().SelectMany(part => part.Read()))
        {
            yield return outcome;
        }
    }
}
