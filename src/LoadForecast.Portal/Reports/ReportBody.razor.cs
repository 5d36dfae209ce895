using LoadForecast.Platform.Runs;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Reports;

public sealed partial class ReportBody(IJSRuntime browser)
{
    private ReportState _state = null!;
    private RunReport? _shown;

    [Parameter, EditorRequired]
    public required RunReport Report { get; set; }

    [Parameter]
    public EventCallback BaselineWanted { get; set; }

    private bool IsPaper => _state.Tab == ReportTab.Print;

    public void Dispose() => Navigation.LocationChanged -= Follow;

    protected override void OnInitialized() => Navigation.LocationChanged += Follow;

    protected override void OnParametersSet() =>
        (_state, _shown) = (_shown == Report ? _state : new ReportState(Report, Navigation.Uri), Report);

    private bool Shows(ReportTab tab) => IsPaper || _state.Tab == tab;

    private void Follow(object? sender, LocationChangedEventArgs change) =>
        InvokeAsync(() =>
        {
            _state = new ReportState(Report, Navigation.Uri);
            StateHasChanged();
        });

    // The call returns only when the dialog closes. Passing a token lifts the usual time limit.
    private async Task PrintAsync() => await browser.InvokeVoidAsync("print", CancellationToken.None);
}
