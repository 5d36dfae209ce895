using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class DataPage(PortfolioBook portfolios, UploadInbox uploads)
{
    private PortfolioView? _view;
    private IReadOnlyList<UploadView> _uploads = [];

    [Parameter]
    public Guid Id { get; set; }

    protected override bool IsLive => _uploads.Any(upload => upload.Job.IsOpen);

    // Uploads are read first, so that one which shows as finished is always counted in the portfolio's figures.
    protected override async Task LoadAsync(CancellationToken cancellation) =>
        (_uploads, _view) = (
            await uploads.ListAsync(Caller, Id, cancellation),
            await portfolios.GetAsync(Caller, Id, cancellation)
        );
}
