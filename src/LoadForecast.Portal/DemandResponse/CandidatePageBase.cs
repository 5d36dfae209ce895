using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

/// <summary>Loads one candidate, for its page and for its brief.</summary>
public abstract class CandidatePageBase : ProgrammePage
{
    [SupplyParameterFromQuery(Name = "id")]
    public string? MeterId { get; set; }

    [Inject]
    public required CandidateLookup Queue { get; set; }

    protected QueueItem? Item { get; private set; }

    protected CandidateFile? File { get; private set; }

    protected IReadOnlyList<HistoryEntry> History { get; private set; } = [];

    protected XyData? Shape { get; private set; }

    protected override async Task LoadPageAsync(ProgrammeView view, CancellationToken cancellation)
    {
        QueueItem item = await Queue.GetAsync(Caller, Id, MeterId ?? "", cancellation);

        // A decision leaves the figures as they are, and the readings need not be read again for it.
        if (
            (item.Candidate, item.Events, item.MeasuredKw) != (Item?.Candidate, Item?.Events, Item?.MeasuredKw)
            && view.Ranking is { } ranking
        )
        {
            File = await Queue.FileAsync(Caller, Id, item.MeterId, cancellation);
            Shape = File.Shape is { } shape ? ProgrammeCharts.Shape(shape, ranking.Rules.Window, item.Candidate.BaseKw) : null;
        }

        History = await Queue.HistoryAsync(Caller, Id, item.MeterId, cancellation);
        Item = item;
    }
}
