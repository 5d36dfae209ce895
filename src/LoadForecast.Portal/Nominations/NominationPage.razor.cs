using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Nominations;

public partial class NominationPage(
    NominationStore nominations,
    MarketStore market,
    LiveForecasts forecasts,
    ConnectionStore connections
)
{
    private DeskView? _desk;
    private Job? _job;
    private Paged<(NominationView View, DayResult? Result)>? _days;
    private IReadOnlyList<string> _rivals = [];
    private IReadOnlyList<(Connection, Delivery)> _deliveries = [];

    [SupplyParameterFromQuery]
    public string? Day { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool Shows(Deployment deployment) => deployment.Horizon.IsInDays;

    protected override async Task LoadTabAsync(LiveState state, CancellationToken cancellation)
    {
        if (state.Shown is { Deployment.Id: var id })
        {
            // The job is read first, so that one which shows as finished always comes with its draft.
            (_job, _desk, _days, _rivals) = (
                await forecasts.LatestJobAsync(Caller, id, cancellation),
                await nominations.DeskAsync(Caller, id, NominationAddresses.DayOrNone(Day), cancellation),
                await nominations.ListAsync(Caller, id, UrlState.Number(Page, 1), cancellation),
                await market.RivalsAsync(Caller, Id, cancellation)
            );
            _deliveries = _desk.Nomination.Row is { LockedAt: not null } locked
                ? await connections.DeliveriesOfAsync(Caller, locked.Id, cancellation)
                : [];
        }
    }
}
