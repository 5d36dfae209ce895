using LoadForecast.Core;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.DemandResponse;

public partial class BulkBar(CandidateDecisions decisions, CandidateLookup queue)
{
    private readonly Attempt _attempt = new();
    private readonly List<(string Text, CandidateChange Change)> _actions =
    [
        ("Shortlist", new(CandidateState.Shortlisted)),
        ("Mark as contacted", new(CandidateState.Contacted)),
        ("Enrol", new(CandidateState.Enrolled)),
        ("Reject", new(CandidateState.Rejected)),
        ("Mark as new", new(CandidateState.New)),
        ("Pin to the selection", new(IsPinned: true)),
        ("Unpin", new(IsPinned: false)),
        ("Leave without an owner", new(Owner: "")),
    ];
    private string _action = "Shortlist";
    private string _reason = "";
    private string? _done;
    private bool _asks;
    private IReadOnlyList<DecisionStep> _steps = [];

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public Guid ProgrammeId { get; set; }

    [Parameter, EditorRequired]
    public required Dictionary<string, Standing> Ticked { get; set; }

    /// <summary>How many customers the filters let through.</summary>
    [Parameter, EditorRequired]
    public int Matching { get; set; }

    [Parameter, EditorRequired]
    public EventCallback TickAll { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Changed { get; set; }

    private CandidateChange Chosen =>
        _actions.Find(action => action.Text == _action).Change is { } change ? change with { Reason = _reason } : new();

    /// <summary>The ticked customers whose enrolment or rejection the chosen action would replace.</summary>
    private KeyValuePair<string, Standing>[] Settled => [.. Ticked.Where(ticked => Chosen.Overturns(ticked.Value))];

    protected override async Task OnInitializedAsync()
    {
        _actions.Add(("Give to me", new(Owner: Caller.Name)));
        IEnumerable<string> others = (await decisions.OwnersAsync(Caller, CancellationToken.None)).Except([Caller.Name]);
        _actions.AddRange(others.Select(owner => ($"Give to {owner}", new CandidateChange(Owner: owner))));
    }

    private static string InWords(KeyValuePair<string, Standing>[] settled) =>
        string.Join(
            " and ",
            settled
                .CountBy(ticked => ticked.Value.State)
                .OrderBy(state => state.Key)
                .Select(state => Wording.Count(state.Value, $"{state.Key} customer".ToLowerInvariant()))
        );

    private Task SubmitAsync()
    {
        _asks = Settled is not [];

        // With the ticks gone after a change, one more press is no mistake to report.
        return _asks || (Ticked.Count == 0 && _done is not null) ? Task.CompletedTask : ApplyAsync(Ticked);
    }

    private Task ApplyAsync(IEnumerable<KeyValuePair<string, Standing>> customers) =>
        _attempt.RunAsync(() => ChangeAsync(customers.ToDictionary()));

    private async Task UndoAsync()
    {
        int undone = await decisions.UndoAsync(Caller, ProgrammeId, _steps, CancellationToken.None);
        string left =
            undone < _steps.Count
                ? $" {Wording.Count(_steps.Count - undone, "customer")} had been changed again, and stayed so."
                : "";
        _done = $"Undone for {Wording.Count(undone, "customer")}.{left}";
        _steps = [];
        Ticked.Clear();
        await Changed.InvokeAsync();
    }

    private async Task ChangeAsync(Dictionary<string, Standing> customers)
    {
        if (customers.Count == 0)
        {
            throw new InputException("Nobody is ticked. Tick the customers to change first.");
        }

        try
        {
            _asks = false;
            _steps = await decisions.ChangeAsync(Caller, ProgrammeId, customers, Chosen, CancellationToken.None);
            _done = $"Done for {Wording.Count(customers.Count, "customer")}.";
            Ticked.Clear();
        }
        catch (InputException)
        {
            await CatchUpAsync();
            throw;
        }
        finally
        {
            await Changed.InvokeAsync();
        }
    }

    // The user is told of what others did, so a second try may go ahead.
    private async Task CatchUpAsync()
    {
        IReadOnlyList<QueueItem> all = await queue.ListAllAsync(Caller, ProgrammeId, new QueueQuery(), CancellationToken.None);
        foreach (QueueItem item in all.Where(item => Ticked.ContainsKey(item.MeterId)))
        {
            Ticked[item.MeterId] = item.Standing;
        }
    }
}
