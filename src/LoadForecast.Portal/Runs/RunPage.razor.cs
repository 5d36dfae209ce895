using LoadForecast.Platform.Runs;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Runs;

public partial class RunPage(RunReports reports, RunLauncher launcher)
{
    private RunView? _view;

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery(Name = "meter")]
    public string? MeterId { get; set; }

    /// <summary>Text, so that a mangled link still opens the report.</summary>
    [SupplyParameterFromQuery]
    public string? Week { get; set; }

    protected override bool IsLive => _view?.IsOpen == true;

    protected override async Task LoadAsync(CancellationToken cancellation) =>
        _view = await reports.GetAsync(Caller, Id, cancellation);

    private async Task CancelAsync()
    {
        await launcher.CancelAsync(Caller, Id, CancellationToken.None);
        await ReloadAsync();
    }
}
