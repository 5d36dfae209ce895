using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

public partial class GateClosureCard(PortfolioStore portfolios)
{
    private readonly Attempt _attempt = new();
    private Editing _editing = null!;
    private string _time = "";

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required Portfolio Portfolio { get; set; }

    [Parameter]
    public EventCallback Saved { get; set; }

    // Only once: the page reloads while jobs run, and that must not undo what is being typed.
    protected override void OnInitialized() =>
        (_time, _editing) = (ClockTime.Write(Portfolio.GateClosure) ?? "", new(Portfolio.GateClosureStamp));

    private async Task SaveAsync()
    {
        await _attempt.RunAsync(() =>
            _editing.SaveAsync(seen =>
                portfolios.SetGateClosureAsync(
                    Caller,
                    Portfolio.Id,
                    ClockTime.Read(_time, "The gate closure"),
                    CancellationToken.None,
                    seen
                )
            )
        );
        await Saved.InvokeAsync();
    }
}
