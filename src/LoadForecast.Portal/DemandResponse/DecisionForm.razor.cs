using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class DecisionForm(CandidateDecisions decisions)
{
    private readonly Attempt _attempt = new();
    private IReadOnlyList<string> _owners = [];

    // Only what the user has touched, so the other fields follow what colleagues do.
    private CandidateChange _change = new();
    private Standing? _seen;
    private bool _isSaved;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public Guid ProgrammeId { get; set; }

    [Parameter, EditorRequired]
    public required QueueItem Item { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Changed { get; set; }

    private CandidateState ShownState => _change.State ?? Item.Standing.State;

    private string ShownReason => _change.State is null ? Item.Standing.Reason : _change.Reason;

    private bool ShownPin => _change.IsPinned ?? Item.Standing.IsPinned;

    private IEnumerable<(string, string)> Owners =>
        _owners.Prepend("").Union([Caller.Name, Item.Standing.Owner]).Select(owner => (owner, owner == "" ? "Nobody" : owner));

    protected override async Task OnInitializedAsync() => _owners = await decisions.OwnersAsync(Caller, CancellationToken.None);

    private void Edit(CandidateChange change) => (_change, _seen, _isSaved) = (change, _seen ?? Item.Standing, false);

    private async Task SaveAsync()
    {
        try
        {
            CandidateChange change = ShownState == CandidateState.Rejected ? _change with { IsPinned = null } : _change;
            await decisions.ChangeAsync(
                Caller,
                ProgrammeId,
                new Dictionary<string, Standing> { [Item.MeterId] = _seen ?? Item.Standing },
                change,
                CancellationToken.None
            );
            _change = new();
            _isSaved = true;
        }
        finally
        {
            // After a refusal the typing stays, and the user has now seen what the other person did.
            _seen = null;
            await Changed.InvokeAsync();
        }
    }
}
