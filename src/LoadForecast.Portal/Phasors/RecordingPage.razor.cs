using LoadForecast.Core.Phasors;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Phasors;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Phasors;

public partial class RecordingPage(RecordingStore recordings, NavigationManager navigation)
{
    private RecordingView? _view;
    private Shown? _shown;

    [Parameter]
    public Guid Id { get; set; }

    /// <summary>The number of the event to zoom to.</summary>
    [SupplyParameterFromQuery]
    public string? Event { get; set; }

    [SupplyParameterFromQuery]
    public string? Channel { get; set; }

    /// <summary>The sample whose ring is shown.</summary>
    [SupplyParameterFromQuery]
    public string? At { get; set; }

    /// <summary>The page of events.</summary>
    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool IsLive => _view?.Job.IsOpen == true;

    protected override bool Follows(JobNews news) => news.Touches(_view?.Job);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        (RecordingView view, RecordingReport? report) = await recordings.GetAsync(Caller, Id, cancellation);
        (_view, _shown) = (view, report is null ? null : await ShowAsync(report, cancellation));
    }

    private async Task<Shown?> ShowAsync(RecordingReport report, CancellationToken cancellation)
    {
        var focus = Focus.Of(report, Event, Channel, At);
        return await recordings.TraceAsync(Caller, Id, focus.Channel, cancellation) is { } trace
            ? new Shown(report, focus, RecordingCharts.Signal(report, trace, focus), RecordingCharts.Radius(report, focus))
            : null;
    }

    // The address counts events and channels, and those are about to change.
    private Task ShowAnewAsync()
    {
        navigation.NavigateTo($"recordings/{Id}", replace: true);
        return ReloadAsync();
    }

    private async Task DeleteAsync()
    {
        await recordings.DeleteAsync(Caller, Id, CancellationToken.None);
        navigation.NavigateTo("recordings");
    }

    private sealed record Shown(RecordingReport Report, Focus Focus, XyData Signal, XyData Radius);
}
