using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

/// <summary>A part of the page that shows an outlook which has been made.</summary>
public abstract class OutlookCard : ComponentBase
{
    protected static readonly (PeriodKind, string)[] Periods =
    [
        (PeriodKind.Month, "Months"),
        (PeriodKind.Quarter, "Quarters"),
        (PeriodKind.Year, "Years"),
    ];

    private (OutlookView View, string? Choice)? _drawn;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Inject]
    public required NavigationManager Navigation { get; set; }

    [Parameter, EditorRequired]
    public required OutlookView View { get; set; }

    protected Outlook Outlook => View.Outlook!;

    protected IEnumerable<(string, string)> SegmentChoices =>
        Outlook.SegmentNames().Select(name => (name, name)).Prepend(("", "The whole book"));

    /// <summary>What its charts depend on, beside the outlook.</summary>
    protected virtual string? Choice => null;

    protected override void OnParametersSet()
    {
        if (_drawn != (View, Choice))
        {
            _drawn = (View, Choice);
            Draw();
        }
    }

    protected abstract void Draw();
}
