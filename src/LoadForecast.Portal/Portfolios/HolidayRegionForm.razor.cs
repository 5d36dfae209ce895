using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

public partial class HolidayRegionForm(PortfolioStore portfolios)
{
    private readonly Attempt _attempt = new();
    private Editing _editing = null!;
    private string _region = "";

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required Portfolio Portfolio { get; set; }

    [Parameter]
    public EventCallback Saved { get; set; }

    // Only once: the page reloads while jobs run, and that must not undo what is being typed.
    protected override void OnInitialized() => (_region, _editing) = (Portfolio.HolidayRegion ?? "", new(Portfolio.RegionStamp));

    private async Task SaveAsync()
    {
        await _attempt.RunAsync(() =>
            _editing.SaveAsync(seen =>
                portfolios.SetHolidayRegionAsync(Caller, Portfolio.Id, _region, CancellationToken.None, seen)
            )
        );
        await Saved.InvokeAsync();
    }
}
