using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

/// <summary>A page of a programme. It follows the ranking and the selection while they are made.</summary>
public abstract class ProgrammePage : LivePage
{
    [Parameter]
    public Guid Id { get; set; }

    [Inject]
    public required ProgrammeStore Programmes { get; set; }

    /// <summary>Null until all of the page has loaded.</summary>
    protected ProgrammeView? View { get; private set; }

    protected override bool IsLive => View?.OpenJob is not null;

    protected sealed override async Task LoadAsync(CancellationToken cancellation)
    {
        ProgrammeView view = await Programmes.GetAsync(Caller, Id, cancellation);
        await LoadPageAsync(view, cancellation);
        View = view;
    }

    protected virtual Task LoadPageAsync(ProgrammeView view, CancellationToken cancellation) => Task.CompletedTask;
}
