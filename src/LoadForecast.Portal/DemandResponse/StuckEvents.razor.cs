using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class StuckEvents(EventEditor editor)
{
    private readonly Attempt _attempt = new();

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public Guid ProgrammeId { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Queued { get; set; }

    [Parameter, EditorRequired]
    public RenderFragment? ChildContent { get; set; }

    private async Task MeasureAsync()
    {
        await editor.MeasureAgainAsync(Caller, ProgrammeId, CancellationToken.None);
        await Queued.InvokeAsync();
    }
}
