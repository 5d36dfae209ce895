using LoadForecast.Core.Time;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class EventEditForm(EventEditor editor)
{
    private readonly Attempt _attempt = new();
    private EventDraft _draft = new();
    private EventDraft _shown = new();
    private Editing? _editing;
    private string? _done;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required EventDetails Details { get; set; }

    [Parameter, EditorRequired]
    public required string TimeZone { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Saved { get; set; }

    // What is stored replaces the fields only while nothing has been typed into them.
    protected override void OnParametersSet()
    {
        if (_draft == _shown)
        {
            _shown = EventDraft.Of(Details.View.Event.Time, Details.Called, TimeZones.Named(TimeZone));
            (_draft, _editing) = (_shown with { }, new Editing(Details.Stamp));
        }
    }

    // Only what was typed is sent, so a new label undoes no colleague's new time, and moves no event of a repeated hour.
    private async Task SaveAsync()
    {
        bool isMoved = (_draft.Date, _draft.Hours, _draft.EndDate) != (_shown.Date, _shown.Hours, _shown.EndDate);
        var change = new EventChange(
            isMoved ? _draft.Time(TimeZones.Named(TimeZone)) : null,
            _draft.Label == _shown.Label ? null : _draft.Label,
            _draft.Called()
        );
        await _editing!.SaveAsync(seen => editor.EditAsync(Caller, Details.View.Event.Id, change, seen, CancellationToken.None));
        _shown = _draft with { };
        _done = "Saved.";
        await Saved.InvokeAsync();
    }
}
