using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.Portfolios;

public partial class PortfolioRunsPage(PortfolioStore portfolios, RunReports runs)
{
    private const int RunsAtOnce = 25;
    private const int MostPages = 400;

    private PortfolioView? _view;
    private IReadOnlyList<RunView> _runs = [];

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool IsLive => _runs.Any(run => run.IsOpen);

    private int Asked => Math.Clamp(UrlState.Number(Page, 1), 1, MostPages);

    private Paging Paging => new(_runs.Count, RunsAtOnce, Asked);

    protected override bool Follows(JobNews news) =>
        news.HasStartOrEnd || news.Touches(_runs.Where(run => run.IsOpen).SelectMany(run => run.Entries, (_, entry) => entry.Id));

    protected override async Task LoadAsync(CancellationToken cancellation) =>
        (_runs, _view) = (
            await runs.ListAsync(Caller, Id, (Asked * RunsAtOnce) + 1, cancellation),
            await portfolios.GetAsync(Caller, Id, cancellation)
        );

    private string AddressOf(int page) => $"{Addresses.Of(Id, PortfolioTab.Runs)}?page={page}";
}
