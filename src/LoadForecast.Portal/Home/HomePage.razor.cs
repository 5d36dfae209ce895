using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.QuickStarts;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.Home;

public partial class HomePage(
    PortfolioStore portfolios,
    PortfolioJobs jobs,
    MeterStore meters,
    UploadInbox uploads,
    RunReports runs,
    LiveMonitor monitor,
    ModelRegistry registry,
    NominationStore nominations,
    ProgrammeStore programmes,
    RecordingStore recordings,
    TenantDirectory tenants,
    QuickStartGuide guide,
    NavigationManager navigation
)
{
    private const int LatestRuns = 10;

    private int? _jobsAtOnce;
    private IReadOnlyList<PortfolioView>? _portfolios;
    private IReadOnlyList<PortfolioJob> _jobs = [];
    private IReadOnlyList<RecordingView> _searches = [];
    private IReadOnlyList<RunView> _runs = [];
    private IReadOnlyList<ProgrammeView> _programmes = [];
    private IReadOnlyList<Concern> _concerns = [];
    private List<DeskView> _desks = [];
    private IReadOnlyList<Guid> _starting = [];

    // With no runs yet it keeps looking too, so that a first one appears by itself.
    private bool IsAtWork =>
        _runs is [] || _starting is not [] || _jobs is not [] || _searches is not [] || _runs.Any(run => run.IsOpen);

    protected override bool IsLive => Caller.TenantId is not null && (IsAtWork || _desks is not []);

    protected override bool Follows(JobNews news) =>
        IsAtWork || news.HasStartOrEnd || _desks.Exists(desk => news.Touches(desk.Nomination.Portfolio.Id));

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        if (Caller.Role == Role.PlatformAdmin)
        {
            navigation.NavigateTo("tenants", replace: true);
            return;
        }

        IReadOnlyList<PortfolioJob> open = await jobs.ListOpenAsync(Caller, cancellation);
        IReadOnlyList<RunView> latest = await runs.ListAsync(Caller, portfolioId: null, LatestRuns, cancellation);
        IReadOnlyList<PortfolioView> all = await portfolios.ListAsync(Caller, cancellation);
        IReadOnlyList<Alert> alerts = await monitor.OpenAlertsAsync(Caller, cancellation);
        IReadOnlyList<Guid> starting = await guide.ListAsync(Caller, cancellation);
        List<Concern> concerns = [];
        foreach (PortfolioView view in all)
        {
            Guid id = view.Portfolio.Id;
            RunView? run = latest.FirstOrDefault(each => each.Portfolio.Id == id)
                ?? (await runs.ListAsync(Caller, id, most: 1, cancellation)).SingleOrDefault();
            IReadOnlyList<UploadView> files = await uploads.ListAsync(Caller, id, cancellation);
            bool isLive =
                starting.Contains(id)
                || (await registry.DeploymentsAsync(Caller, id, cancellation)).Any(live =>
                    live.Champion is not null || live.Refit?.Refit.IsOpen == true
                );

            // Suspect readings are a concern with or without an alert, and are listed once.
            concerns.AddRange(
                alerts
                    .Where(alert => alert.PortfolioId == id && alert.Kind != AlertKind.SuspectReadings)
                    .Select(alert => Concern.Of(view, alert))
            );
            concerns.AddRange(Concern.Of(view, await meters.FindingsAsync(Caller, id, cancellation)));
            concerns.AddRange(Concern.Of(view, await meters.SummaryAsync(Caller, id, cancellation), files, run, isLive));
        }

        List<DeskView> desks = [];
        foreach (NominationView next in await nominations.LeadingAsync(Caller, day: null, cancellation))
        {
            desks.Add(await nominations.DeskAsync(Caller, next.Deployment.Id, next.Day, cancellation));
        }

        // What is held comes first, and then what locks soonest.
        _desks =
        [
            .. desks.OrderBy(desk => (desk.Nomination.State != NominationState.Held, !desk.IsOpen, desk.Nomination.GateAt)),
        ];
        _jobsAtOnce = (await tenants.OwnAsync(Caller, cancellation))?.Quota.Jobs;
        _starting = starting;
        _searches = await recordings.ListOpenAsync(Caller, cancellation);
        _programmes = await programmes.ListAsync(Caller, portfolioId: null, cancellation);
        (_jobs, _runs, _portfolios, _concerns) = (open, latest, all, [.. concerns.OrderBy(concern => concern.Urgency)]);
    }

    private static string IconOf(Urgency urgency) =>
        urgency switch
        {
            Urgency.Failed => Icons.Material.Outlined.ErrorOutline,
            Urgency.Warning => Icons.Material.Outlined.WarningAmber,
            _ => Icons.Material.Outlined.Info,
        };
}
