using LoadForecast.Core;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.DemandResponse;

public partial class SelectionPage(CandidateLookup queue, CandidateDecisions decisions)
{
    private readonly Attempt _targeting = new();
    private readonly Attempt _shortlisting = new();
    private ProgrammeDraft _draft = ProgrammeDraft.New();
    private XyData? _curve;
    private ChartData? _daily;
    private string? _done;

    protected override Task LoadPageAsync(ProgrammeView view, CancellationToken cancellation)
    {
        if ((view.Id, view.Programme.Revision) != (View?.Id, View?.Programme.Revision))
        {
            _draft = new ProgrammeDraft(view.Programme.Name, view.Terms);
        }

        if (view is { Selection: { } selection, Ranking: { } ranking })
        {
            (_curve, _daily) = (ProgrammeCharts.Curve(selection), ProgrammeCharts.Daily(selection, ranking.Days));
        }

        return Task.CompletedTask;
    }

    private static string Headline(Selection selection) =>
        selection.Target switch
        {
            null => "No target yet",
            { IsReached: true } target => $"{Reasons.Kw(target.Kw)} takes {Wording.Count(selection.MeterIds.Count, "customer")}",
            var target => $"{Reasons.Kw(target.Kw)} is out of reach",
        };

    private async Task RetargetAsync()
    {
        await Programmes.UpdateAsync(Caller, Id, View!.Programme.Revision, _draft.Name, _draft.ToTerms(), CancellationToken.None);
        _done = null;
        await ReloadAsync();
    }

    private async Task ShortlistAsync()
    {
        var query = new QueueQuery(State: CandidateState.New, Scope: QueueScope.Selected);
        IReadOnlyList<QueueItem> items = await queue.ListAllAsync(Caller, Id, query, CancellationToken.None);
        await decisions.ChangeAsync(
            Caller,
            Id,
            items.ToDictionary(item => item.MeterId, item => item.Standing),
            new CandidateChange(CandidateState.Shortlisted),
            CancellationToken.None
        );
        _done = items is [] ? "None of them is new." : $"Shortlisted {Wording.Count(items.Count, "customer")}.";
    }
}
