using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Formats.Reports;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>Some of a programme's queue, laid out for a program or for someone with a telephone.</summary>
/// <param name="attributes">Of all the portfolio's meters, so that the columns do not depend on who is listed.</param>
internal sealed class CandidateTables(
    IReadOnlyList<QueueItem> items,
    ProgrammeRules rules,
    Dictionary<string, Dictionary<string, string>> attributes,
    ILookup<string, string> notes
)
{
    private static readonly string[] FigureColumns =
    [
        .. ResponseTables.CandidateColumns,
        "state",
        "rejection_reason",
        "owner",
        "pinned",
        "measured_events",
        "measured_kw",
        "notes",
    ];

    private static readonly string[] WhoColumns = ["Meter", "Rank"];
    private static readonly string[] CallColumns =
    [
        "State",
        "Owner",
        "Selected",
        "Could shed, firm kW",
        "Expected load, kW",
        "Measured reduction, kW",
        "Notes",
        "Rejected because",
        "Why call",
    ];

    private readonly string[] _names =
    [
        .. attributes.Values.SelectMany(own => own.Keys).Distinct().Order(StringComparer.Ordinal),
    ];

    public Table Figures() => new("Candidates", [.. FigureColumns, .. AttributeColumns(FigureColumns)], items.Select(FigureRow));

    public Table CallList() =>
        new(
            "Call list",
            [.. WhoColumns, .. AttributeColumns([.. WhoColumns, .. CallColumns]), .. CallColumns],
            items.Select(CallRow)
        );

    private object?[] FigureRow(QueueItem item) =>
        [
            .. ResponseTables.CandidateRow(item.Candidate, item.IsSelected, rules),
            item.Standing.State.ToString().ToLowerInvariant(),
            item.Standing.Reason,
            item.Standing.Owner,
            item.Standing.IsPinned ? "true" : "false",
            item.Events,
            ResponseTables.Rounded(item.MeasuredKw),
            NotesOn(item),
            .. AttributesOf(item),
        ];

    private object?[] CallRow(QueueItem item) =>
        [
            item.MeterId,
            item.Candidate.Rank,
            .. AttributesOf(item),
            item.Standing.State.ToString(),
            item.Standing.Owner,
            item.IsSelected ? "Yes" : "No",
            ResponseTables.Rounded(item.Candidate.IsAssessed ? item.Candidate.FirmShedKw : null, 2),
            ResponseTables.Rounded(item.Candidate.IsAssessed ? item.Candidate.ExpectedKw : null, 2),
            item.IsBeingMeasured ? "Being measured" : ResponseTables.Rounded(item.MeasuredKw, 2),
            NotesOn(item),
            item.Standing.Reason,
            ResponseTables.ReasonsFor(item.Candidate, rules),
        ];

    // An address may well have a "state", and a program that reads by heading must not take it for the decision.
    private IEnumerable<string> AttributeColumns(string[] taken) =>
        _names.Select(name => taken.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"{name} (attribute)" : name);

    private IEnumerable<string?> AttributesOf(QueueItem item) =>
        _names.Select(name => attributes.GetValueOrDefault(item.MeterId)?.GetValueOrDefault(name));

    private string NotesOn(QueueItem item) => string.Join(" | ", notes[item.MeterId]);
}
