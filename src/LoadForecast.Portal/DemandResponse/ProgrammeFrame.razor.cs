using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class ProgrammeFrame(ProgrammeStore programmes)
{
    private readonly Attempt _ranking = new();

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public ProgrammeView? View { get; set; }

    [Parameter, EditorRequired]
    public string? Unavailable { get; set; }

    [Parameter, EditorRequired]
    public ProgrammeTab Tab { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Changed { get; set; }

    [Parameter, EditorRequired]
    public required RenderFragment<ProgrammeView> ChildContent { get; set; }

    private string? Trouble =>
        View!.Jobs.FirstOrDefault(job => job.State == JobState.Failed) switch
        {
            { } failed => $"{failed.Kind.Doing()} failed. {failed.Error}",
            _ when View.IsStale =>
                "The portfolio's data or champion has changed since this ranking. A new one keeps all decisions and notes.",
            _ => null,
        };

    private async Task RankAsync()
    {
        await programmes.RankAgainAsync(Caller, View!.Id, CancellationToken.None);
        await Changed.InvokeAsync();
    }
}
