using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using MudBlazor;
using NodaTime;

namespace LoadForecast.Portal.DemandResponse;

public partial class EventForm(EventEditor events)
{
    private const string Enrolled = "enrolled",
        Everyone = "all",
        Named = "named";

    private static readonly (string, string)[] Audiences =
    [
        (Enrolled, "The customers who are enrolled now"),
        (Everyone, "All meters"),
        (Named, "Those that I name"),
    ];

    private readonly Attempt _attempt = new();
    private string _who = Enrolled,
        _named = "",
        _date = "",
        _hours = "",
        _label = "";
    private string? _done;
    private MudButton? _add;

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

    protected override void OnInitialized() => (_date, _hours) = (Date ?? "", Hours ?? View.Terms.Rules.Window.ToString());

    // The form lies below the list of events, and someone who came to use it should see it.
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender && Date is not null)
        {
            await _add!.FocusAsync();
        }
    }

    private string[]? Called()
    {
        string[] named = _named.Split([',', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return _who switch
        {
            Enrolled => null,
            Everyone => [],
            _ => named is [] ? throw new InputException("No meter is named. List those that were called.") : named,
        };
    }

    private async Task AddAsync()
    {
        _done = null;
        LocalDate day = Typed.Date(_date, "The date") is { Year: >= 1970 and < 2100 } date
            ? date
            : throw new InputException("Give the event's date.");
        var time = EventTime.OnDay(day, ClockWindow.Parse(_hours, "The hours"), TimeZones.Named(View.Portfolio.TimeZone));
        await ReportAsync(
            await events.AddAsync(Caller, View.Id, [time with { Label = _label.Trim() }], Called(), CancellationToken.None)
        );
    }

    private async Task UploadAsync(IBrowserFile file)
    {
        _done = null;
        try
        {
            await using Stream content = file.OpenReadStream(file.Size);
            await ReportAsync(await events.UploadAsync(Caller, View.Id, file.Name, content, Called(), CancellationToken.None));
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
