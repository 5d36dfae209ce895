using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

/// <summary>A page of a programme. It follows the ranking and the selection while they are made, and events while they are measured.</summary>
public abstract class ProgrammePage : LivePage
{
    private EventProgress? _progress;

    [Parameter]
    public Guid Id { get; set; }

    [Inject]
    public required ProgrammeStore Programmes { get; set; }

    [Inject]
    public required EventResults Measurements { get; set; }

    /// <summary>Null until all of the page has loaded.</summary>
    protected ProgrammeView? View { get; private set; }

    protected override bool IsLive => View?.OpenJob is not null || _progress?.IsMeasuring == true;

    protected sealed override async Task<bool> IsOutdatedAsync(CancellationToken cancellation) =>
        View is not null && await Measurements.ProgressAsync(Caller, View.Portfolio.Id, cancellation) != _progress;

    protected override bool Follows(JobNews news) => news.HasStartOrEnd || news.Touches(Id);

    protected sealed override async Task LoadAsync(CancellationToken cancellation)
    {
        ProgrammeView view = await Programmes.GetAsync(Caller, Id, cancellation);
        EventProgress progress = await Measurements.ProgressAsync(Caller, view.Portfolio.Id, cancellation);
        await LoadPageAsync(view, cancellation);
        View = view;
        _progress = progress;
    }

    protected virtual Task LoadPageAsync(ProgrammeView view, CancellationToken cancellation) => Task.CompletedTask;
}
