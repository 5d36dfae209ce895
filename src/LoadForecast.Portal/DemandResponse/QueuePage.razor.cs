using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class QueuePage(CandidateLookup queue)
{
    // Each with its standing as it was when ticked.
    private readonly Dictionary<string, Standing> _ticked = [];
    private QueueQuery _listed = new();
    private Listing<QueueItem>? _items;

    [SupplyParameterFromQuery]
    public string? Search { get; set; }

    [SupplyParameterFromQuery]
    public string? State { get; set; }

    [SupplyParameterFromQuery]
    public string? Show { get; set; }

    [SupplyParameterFromQuery]
    public string? Order { get; set; }

    internal static QueueQuery QueryOf(string? search, string? state, string? show, string? order) =>
        new(
            search ?? "",
            Enum.TryParse(state, ignoreCase: true, out CandidateState known) && Enum.IsDefined(known) ? known : null,
            UrlState.Choice<QueueScope>(show),
            UrlState.Choice<CandidateOrder>(order)
        );

    protected override async Task LoadPageAsync(ProgrammeView view, CancellationToken cancellation)
    {
        QueueQuery asked = QueryOf(Search, State, Show, Order);
        int count = await queue.CountAsync(Caller, view.Id, asked, cancellation);
        _items = new((view.Id, asked), count, (skipped, most, scrolled) =>
            queue.SliceAsync(Caller, view.Id, asked, skipped, most, scrolled)
        );

        // A change must never reach customers whom a filter has hidden since they were ticked.
        if (asked with { Order = _listed.Order } != _listed || view.Id != View?.Id)
        {
            _ticked.Clear();
        }

        _listed = asked;

        // Nor those whom a new ranking or a colleague has taken off the list.
        if (_ticked.Count > 0)
        {
            IReadOnlySet<string> listed = await queue.MeterIdsAsync(Caller, view.Id, asked, cancellation);
            foreach (string hidden in _ticked.Keys.Where(meter => !listed.Contains(meter)).ToArray())
            {
                _ticked.Remove(hidden);
            }
        }
    }

    private static (string, string)[] StateChoices =>
        [("", "Any"), .. Enum.GetValues<CandidateState>().Select(state => (Key(state), $"{state}"))];

    private static string Key(Enum? choice) => $"{choice}".ToLowerInvariant();

    private async Task TickAllAsync()
    {
        object shown = _items!.Query;
        IReadOnlyList<QueueItem> all = await queue.ListAllAsync(Caller, Id, _listed, CancellationToken.None);
        if (!shown.Equals(_items.Query))
        {
            // The user has gone on to another list meanwhile.
            return;
        }

        foreach (QueueItem item in all)
        {
            _ticked.TryAdd(item.MeterId, item.Standing);
        }
    }
}
