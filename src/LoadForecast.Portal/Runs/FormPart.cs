using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Runs;

/// <summary>A card of the new-run form. It edits the form in place, and tells the page so that the preview follows.</summary>
public abstract class FormPart : ComponentBase
{
    [Parameter, EditorRequired]
    public required RunForm Form { get; set; }

    [Parameter]
    public EventCallback Changed { get; set; }

    protected Task ChangeAsync(Action change)
    {
        change();
        return Changed.InvokeAsync();
    }
}
