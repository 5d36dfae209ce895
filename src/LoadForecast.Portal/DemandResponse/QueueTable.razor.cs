using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class QueueTable
{
    [Parameter, EditorRequired]
    public Guid ProgrammeId { get; set; }

    [Parameter, EditorRequired]
    public required Listing<QueueItem> Items { get; set; }

    [Parameter, EditorRequired]
    public CandidateOrder Order { get; set; }

    /// <summary>Null for a user who can change nothing.</summary>
    [Parameter, EditorRequired]
    public Dictionary<string, Standing>? Ticked { get; set; }

    [Parameter, EditorRequired]
    public EventCallback TickedChanged { get; set; }

    [Parameter, EditorRequired]
    public EventCallback TickAll { get; set; }

    private bool AreAllTicked => Ticked!.Count >= Items.Count;

    // One column shows whichever figure the list is sorted by.
    private (string Heading, Func<Candidate, string> Cell) Extra =>
        Order switch
        {
            CandidateOrder.ExpectedShed => ("Could shed on average, kW", candidate => Texts.Amount(candidate.ExpectedShedKw)),
            CandidateOrder.PeakShare => ("Share in the peaks", candidate => Texts.Percent(candidate.PeakShare, 2)),
            CandidateOrder.Consistency => ("Consistency", candidate => Texts.Percent(candidate.Consistency, 0)),
            CandidateOrder.ForecastError => ("Forecast error", candidate => Texts.Percent(candidate.ForecastError, 0)),
            _ => ("Baseline error", candidate => Texts.Percent(candidate.BaselineError, 0)),
        };

    private bool IsTicked(QueueItem item) => Ticked!.ContainsKey(item.MeterId);

    private Task ToggleAsync(QueueItem item)
    {
        if (!Ticked!.Remove(item.MeterId))
        {
            Ticked.Add(item.MeterId, item.Standing);
        }

        return TickedChanged.InvokeAsync();
    }

    private Task ToggleAllAsync()
    {
        if (!AreAllTicked)
        {
            return TickAll.InvokeAsync();
        }

        Ticked!.Clear();
        return TickedChanged.InvokeAsync();
    }
}
