using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Portal.Forecasts;

/// <summary>All the champions' forecasts at a glance, or one horizon's in detail.</summary>
public partial class ForecastPage(LiveForecasts forecasts, ComingWeeks weeks, NavigationManager navigation)
{
    private Job? _job;
    private ComingWeek? _coming;
    private ForecastView? _shown;
    private Paged<ForecastLine>? _issued;

    /// <summary>The id of the forecast to show in place of the current one.</summary>
    [SupplyParameterFromQuery]
    public string? Issue { get; set; }

    [SupplyParameterFromQuery]
    public string? Meter { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    /// <summary>The first day of the week to show at a glance, in place of tomorrow.</summary>
    [SupplyParameterFromQuery]
    public string? Week { get; set; }

    private bool IsGlance => (HorizonText ?? Issue ?? Meter) is null;

    protected override Task LoadTabAsync(LiveState state, CancellationToken cancellation) =>
        state.Shown is not { Deployment.Id: var deployment } ? Task.CompletedTask
        : IsGlance ? LoadGlanceAsync(state, cancellation)
        : LoadDetailAsync(deployment, cancellation);

    private async Task LoadGlanceAsync(LiveState state, CancellationToken cancellation)
    {
        // Jobs are read first, so that one which shows as finished always comes with its forecast.
        List<Job?> jobs = [];
        foreach (DeploymentView live in state.Deployments.Where(each => each.Champion is not null))
        {
            jobs.Add(await forecasts.LatestJobAsync(Caller, live.Deployment.Id, cancellation));
        }

        LocalDate? week = LocalDatePattern.Iso.Parse(Week ?? "") is { Success: true, Value: { Year: >= 1970 and < 2200 } day }
            ? day
            : null;
        _coming = await weeks.GetAsync(Caller, Id, week, cancellation);
        _job = jobs.Find(job => job?.IsOpen == true) ?? jobs.Find(job => job?.Error is not null);
    }

    private async Task LoadDetailAsync(Guid deployment, CancellationToken cancellation)
    {
        bool isAsked = Guid.TryParse(Issue, out Guid asked);
        Job? unfinished = isAsked ? await forecasts.UnfinishedJobAsync(Caller, deployment, asked, cancellation) : null;
        Job? job = unfinished ?? await forecasts.LatestJobAsync(Caller, deployment, cancellation);
        Guid? id = isAsked && unfinished is null ? asked : await forecasts.CurrentAsync(Caller, deployment, cancellation);

        ForecastView? view = id is null ? null : await forecasts.GetAsync(Caller, id.Value, cancellation);
        _shown = view is null || view.Line.Forecast.PortfolioId == Id ? view : throw new NotFoundException("forecast");

        (_job, _issued) = (job, await forecasts.ListAsync(Caller, deployment, UrlState.Number(Page, 1), cancellation));
    }
}
