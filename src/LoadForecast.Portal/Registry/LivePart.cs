using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Registry;

/// <summary>A card of a <see cref="LiveTabPage"/> that has buttons.</summary>
public abstract class LivePart : ComponentBase
{
    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required LiveState State { get; set; }

    [Parameter]
    public EventCallback Changed { get; set; }

    protected Attempt Attempt { get; } = new();

    protected Task ActAsync(Func<Caller, Guid, CancellationToken, Task> act, Guid id) =>
        ActAsync(() => act(Caller, id, CancellationToken.None));

    protected async Task ActAsync(Func<Task> act)
    {
        await Attempt.RunAsync(act);
        await Changed.InvokeAsync();
    }
}
