using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Forecasts;

public partial class ForecastPage(LiveForecasts forecasts)
{
    private Job? _job;
    private ForecastView? _shown;
    private Paged<ForecastLine>? _issued;

    /// <summary>The id of the forecast to show in place of the current one.</summary>
    [SupplyParameterFromQuery]
    public string? Issue { get; set; }

    [SupplyParameterFromQuery]
    public string? Meter { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override async Task LoadTabAsync(LiveState state, CancellationToken cancellation)
    {
        if (state.Shown?.Deployment.Id is not { } deployment)
        {
            return;
        }

        // The job is read first, so that one which shows as finished always comes with its forecast.
        Job? job = await forecasts.LatestJobAsync(Caller, deployment, cancellation);
        bool isAsked = Guid.TryParse(Issue, out Guid asked) && !(job?.Id == asked && job.State != JobState.Succeeded);
        Guid? id = isAsked ? asked : await forecasts.CurrentAsync(Caller, deployment, cancellation);

        ForecastView? view = id is null ? null : await forecasts.GetAsync(Caller, id.Value, cancellation);
        _shown = view is null || view.Line.Forecast.PortfolioId == Id ? view : throw new NotFoundException("forecast");

        (_job, _issued) = (job, await forecasts.ListAsync(Caller, deployment, UrlState.Number(Page, 1), cancellation));
    }
}
