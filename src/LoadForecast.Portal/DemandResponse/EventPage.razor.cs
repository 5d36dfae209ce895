using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class EventPage(EventResults events, EventEditor editor, NavigationManager navigation)
{
    private EventView? _event;
    private Paged<CustomerOutcomes>? _customers;
    private CustomerOutcomes? _customer;
    private EventDetails? _details;
    private IReadOnlyList<EarlierTotal> _earlier = [];
    private BarData? _chart;

    [Parameter]
    public Guid EventId { get; set; }

    [SupplyParameterFromQuery]
    public string? Method { get; set; }

    /// <summary>The one customer to show, if not all.</summary>
    [SupplyParameterFromQuery]
    public string? Meter { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool IsLive => _event?.IsPending == true;

    protected override async Task LoadPageAsync(ProgrammeView view, CancellationToken cancellation)
    {
        EventView called = await events.GetAsync(Caller, Id, EventId, cancellation);
        _details = await events.DetailsAsync(Caller, EventId, cancellation);
        _earlier = await events.EarlierAsync(Caller, EventId, Meter, cancellation);
        _customers = await events.CustomersAsync(Caller, EventId, UrlState.Number(Page, 1), cancellation);
        _customer = Meter is null ? null : await events.CustomerAsync(Caller, EventId, Meter, cancellation);
        (_event, _chart) = (
            called,
            called.Report is { } report ? ChartOf(called.Event.Time, report, view.Portfolio.TimeZone) : null
        );
    }

    private BarData? ChartOf(EventTime time, EventReport report, string timeZone)
    {
        BarData Chart(float[] baseline, float[] actual) =>
            ProgrammeCharts.Event(time, report.Grid, TimeZones.Named(timeZone), baseline, actual);

        MethodOutcome total = report.By(Method);
        if (_customer is null)
        {
            return total.Meters > 0 ? Chart(total.BaselineKwh, total.ActualKwh) : null;
        }

        return _customer.By(total.Method) is { Baseline.Problem: null } own ? Chart(own.Baseline.Kwh, own.ActualKwh) : null;
    }

    private static string WhoWasMeasured(MethodOutcome total, ResponseEvent called) =>
        total.Meters < called.Customers
            ? $"Only {total.Meters:N0} of the {called.Customers:N0} customers could be measured, and"
            : Wording.Count(total.Meters, "customer");

    private string FileAt(string file) => $"{ProgrammeAddresses.OfEvent(_event!.Event)}/files/{file}";

    private async Task DeleteAsync()
    {
        await editor.DeleteAsync(Caller, EventId, seen: null, CancellationToken.None);
        navigation.NavigateTo(ProgrammeAddresses.Of(Id, ProgrammeTab.Events));
    }
}
