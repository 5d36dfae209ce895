using LoadForecast.Core;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Runs;

public partial class RunPage(RunReports reports, RunLauncher launcher, NavigationManager navigation)
{
    private readonly Attempt _attempt = new();
    private RunView? _view;
    private RunReport? _report;

    [Parameter]
    public Guid Id { get; set; }

    protected override bool IsLive => Unavailable is null && _view?.IsOpen == true;

    protected override bool Follows(JobNews news) => news.Touches(_view!.Entries.Select(entry => entry.Id));

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        static (Guid, string, int, int, bool)? Stand(RunView? view) =>
            view is null ? null : (view.Run.Id, view.Run.Name, view.Entries.Count, view.Ranked.Count, view.IsOpen);

        RunView view = await reports.GetAsync(Caller, Id, cancellation);

        // The same report is kept while only progress changes, so that its charts are not drawn again each second.
        if (Stand(view) != Stand(_report?.View))
        {
            _report = view.Ranked.Count > 0 ? (await reports.ReportAsync(Caller, Id, cancellation))?.InWords() : null;
        }

        _view = view;
    }

    private static string HowOftenFitted(Run run) =>
        run.Horizon.IsLong ? "At each origin"
        : run.Schedule.Fits == 1 ? "Once"
        : $"{run.Schedule.Fits} times, {Wording.Count(run.RetrainEveryDays!.Value, "day")} apart";

    private async Task ChangeAsync(Func<Caller, Guid, CancellationToken, Task> change)
    {
        await _attempt.RunAsync(() => change(Caller, Id, CancellationToken.None));
        await ReloadAsync();
    }

    private async Task DeleteAsync()
    {
        await launcher.DeleteAsync(Caller, Id, CancellationToken.None);
        navigation.NavigateTo(Addresses.Of(_view!.Portfolio.Id, PortfolioTab.Runs));
    }
}
