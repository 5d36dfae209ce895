using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Portfolios;

public partial class PortfolioPage(PortfolioBook portfolios, UploadInbox uploads, RunReports runs)
{
    private const int MostRuns = 200;

    private PortfolioView? _view;
    private IReadOnlyList<UploadView> _uploads = [];
    private IReadOnlyList<RunView> _runs = [];

    [Parameter]
    public Guid Id { get; set; }

    protected override bool IsLive => _uploads.Any(upload => upload.Job.IsOpen) || _runs.Any(run => run.IsOpen);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        // Uploads are read first, so that one which shows as finished is always counted in the portfolio's figures.
        (_uploads, _runs, _view) = (
            await uploads.ListAsync(Caller, Id, cancellation),
            await runs.ListAsync(Caller, Id, MostRuns, cancellation),
            await portfolios.GetAsync(Caller, Id, cancellation)
        );
    }
}
