using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

/// <param name="Jobs">Its unfinished imports and summaries.</param>
public sealed record PortfolioState(PortfolioView View, SummaryView Summary, IReadOnlyList<PortfolioJob> Jobs);

/// <summary>A tab that shows a portfolio's data, and follows it while that is imported and summarised.</summary>
public abstract class PortfolioTabPage : LivePage
{
    [Parameter]
    public Guid Id { get; set; }

    [Inject]
    public required PortfolioStore Portfolios { get; set; }

    [Inject]
    public required MeterStore Meters { get; set; }

    [Inject]
    public required PortfolioJobs Jobs { get; set; }

    /// <summary>Null until all of the tab has loaded.</summary>
    protected PortfolioState? State { get; private set; }

    protected override bool IsLive => State?.Jobs.Count > 0 || State?.Summary.Job?.IsOpen == true;

    protected override bool Follows(JobNews news) =>
        news.HasStartOrEnd || news.Touches([State?.Summary.Job, .. State?.Jobs.Select(open => open.Job) ?? []]);

    protected sealed override async Task LoadAsync(CancellationToken cancellation)
    {
        // Jobs are read first, so that the results of one that has gone are always there.
        IReadOnlyList<PortfolioJob> jobs = await Jobs.ListOpenAsync(Caller, cancellation);
        SummaryView summary = await Meters.SummaryAsync(Caller, Id, cancellation);
        var state = new PortfolioState(
            await Portfolios.GetAsync(Caller, Id, cancellation),
            summary,
            [
                .. jobs.Where(open =>
                    open.PortfolioId == Id && open.Job.Kind is JobKind.Preview or JobKind.Import or JobKind.Summarise
                ),
            ]
        );
        await LoadTabAsync(summary.Summary, cancellation);
        State = state;
    }

    protected abstract Task LoadTabAsync(PortfolioSummary? summary, CancellationToken cancellation);
}
