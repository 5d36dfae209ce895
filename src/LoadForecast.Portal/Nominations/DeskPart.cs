using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Registry;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Nominations;

/// <summary>A card of the Nomination tab that changes its day.</summary>
public abstract class DeskPart : LivePart
{
    [Parameter, EditorRequired]
    public required DeskView Desk { get; set; }

    [Inject]
    public required NominationEditor Editor { get; set; }

    protected NominationView View => Desk.Nomination;

    protected bool CanChange => Caller.CanAnalyse && Desk.IsOpen;
}
