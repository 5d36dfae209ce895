using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace LoadForecast.Portal.Meteorology;

public partial class WeatherPage(PortfolioStore portfolios, PortfolioJobs jobs, WeatherStore store, NavigationManager navigation)
{
    private const int PageSize = 25;

    private (PortfolioView Portfolio, WeatherView Weather)? _shown;
    private Job? _import;

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery]
    public string? Location { get; set; }

    [SupplyParameterFromQuery]
    public string? Measure { get; set; }

    [SupplyParameterFromQuery]
    public string? Issue { get; set; }

    [SupplyParameterFromQuery]
    public string? Zoom { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    // A feed may bring weather at any time.
    protected override bool IsLive => true;

    private Paging Paging => new(_shown!.Value.Weather.Locations.Count, PageSize, UrlState.Number(Page, 1));

    protected override bool Follows(JobNews news) => news.Touches(_import) || news.Touches(Id);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        // Jobs are read first, so that the results of one that has gone are always there.
        _import = (await jobs.ListOpenAsync(Caller, cancellation))
            .FirstOrDefault(open => open.PortfolioId == Id && open.Job.Kind == JobKind.Import)
            ?.Job;
        PortfolioView portfolio = await portfolios.GetAsync(Caller, Id, cancellation);
        _shown = (
            portfolio,
            _shown is var (before, weather) && before.Data?.Id == portfolio.Data?.Id
                ? weather
                : await store.GetAsync(Caller, Id, cancellation)
        );
    }

    private string Local(Instant time) => Texts.Clock(time.InZone(_shown!.Value.Weather.Zone).LocalDateTime);
}
