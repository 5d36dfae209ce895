using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class EventFields
{
    [Parameter, EditorRequired]
    public required EventDraft Draft { get; set; }

    [Parameter, EditorRequired]
    public required string TimeZone { get; set; }

    [Parameter]
    public bool IsEdit { get; set; }

    private (string, string)[] Audiences =>
        [
            IsEdit ? (EventDraft.Unchanged, "The same customers") : (EventDraft.Enrolled, "The customers who are enrolled now"),
            (EventDraft.Everyone, "All meters"),
            (EventDraft.Named, "Those that I name"),
        ];
}
