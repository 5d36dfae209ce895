using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Portal.Home;

public partial class HomePage(PortfolioBook portfolios, RunReports runs, TenantDirectory tenants)
{
    private const int LatestRuns = 10;

    private IReadOnlyList<TenantSummary>? _tenants;
    private IReadOnlyList<PortfolioView>? _portfolios;
    private IReadOnlyList<RunView> _runs = [];

    // With no runs yet it keeps looking too, so that a first one appears by itself.
    protected override bool IsLive => _tenants is null && (_runs.Count == 0 || _runs.Any(run => run.IsOpen));

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        if (Caller.Role == Role.PlatformAdmin)
        {
            _tenants = await tenants.ListAsync(Caller, cancellation);
            return;
        }

        _runs = await runs.ListAsync(Caller, portfolioId: null, LatestRuns, cancellation);
        _portfolios = await portfolios.ListAsync(Caller, cancellation);
    }
}
