using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;

namespace LoadForecast.Portal.DemandResponse;

public partial class EventForm(EventEditor events)
{
    private readonly Attempt _attempt = new();
    private readonly EventDraft _draft = new();
    private string? _done;
    private DateOrder? _dateOrder;
    private ActionButton? _add;

    // A new input after each upload lets the same file be chosen again.
    private int _uploads;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required ProgrammeView View { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Added { get; set; }

    /// <summary>With <see cref="Hours"/>, what a suggested event fills in.</summary>
    [SupplyParameterFromQuery]
    public string? Date { get; set; }

    [SupplyParameterFromQuery]
    public string? Hours { get; set; }

    protected override void OnInitialized() =>
        (_draft.Date, _draft.Hours) = (Date ?? "", Hours ?? View.Terms.Rules.Window.ToString());

    // The form lies below the list of events, and someone who came to use it should see it.
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender && Date is not null)
        {
            await _add!.FocusAsync();
        }
    }

    private async Task AddAsync()
    {
        _done = null;
        EventTime time = _draft.Time(TimeZones.Named(View.Portfolio.TimeZone));
        await ReportAsync(await events.AddAsync(Caller, View.Id, [time], _draft.Called(), CancellationToken.None));
    }

    private async Task UploadAsync(IBrowserFile file)
    {
        _done = null;
        try
        {
            await using Stream content = file.OpenReadStream(file.Size);
            await ReportAsync(
                await events.UploadAsync(Caller, View.Id, file.Name, content, _draft.Called(), CancellationToken.None, _dateOrder)
            );
        }
        finally
        {
            _uploads++;
        }
    }

    private Task ReportAsync(int added)
    {
        _done =
            added > 0
                ? $"Added {Wording.Count(added, "event")}."
                : "Nothing was added: the programme already has an event at that time.";
        return Added.InvokeAsync();
    }
}
