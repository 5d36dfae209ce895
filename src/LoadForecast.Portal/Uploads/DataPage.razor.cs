using LoadForecast.Core.Metering;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class DataPage(
    PortfolioStore portfolios,
    UploadInbox uploads,
    UploadReview review,
    DataHistory history,
    LayoutStore layouts,
    NavigationManager navigation
)
{
    private const int PageSize = 25;

    private static readonly (Channel, string)[] Channels = [(Channel.Import, "Grid import"), (Channel.Net, "Net load")];

    private readonly Attempt _import = new();
    private readonly Attempt _channel = new();

    private PortfolioView? _view;
    private IReadOnlyList<UploadView> _uploads = [];
    private IReadOnlyList<SavedLayout> _layouts = [];
    private string _layout = "";

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    // A feed may bring a file at any time.
    protected override bool IsLive => true;

    private string UploadAddress =>
        _layouts.Any(layout => layout.Name == _layout)
            ? $"portfolios/{Id}/uploads?layout={Uri.EscapeDataString(_layout)}"
            : $"portfolios/{Id}/uploads";

    private Paging Paging => new(_uploads.Count, PageSize, UrlState.Number(Page, 1));

    /// <summary>Oldest first, so that they revise one another in the order that they were sent.</summary>
    private List<UploadView> Ready => [.. _uploads.Where(upload => upload.State == UploadState.Ready).Reverse()];

    protected override bool Follows(JobNews news) => news.HasStartOrEnd || news.Touches(_uploads.Select(upload => upload.Job));

    // Uploads are read first, so that one which shows as finished is always counted in the portfolio's figures.
    protected override async Task LoadAsync(CancellationToken cancellation) =>
        (_layouts, _uploads, _view) = (
            await layouts.ListAsync(Caller, cancellation),
            await uploads.ListAsync(Caller, Id, cancellation),
            await portfolios.GetAsync(Caller, Id, cancellation)
        );

    private async Task ShowUploadedAsync(Guid? only)
    {
        if (only is { } id)
        {
            navigation.NavigateTo(UploadPage.Address(id));
            return;
        }

        await ReloadAsync();
    }

    private async Task ImportReadyAsync()
    {
        try
        {
            foreach (UploadView ready in Ready)
            {
                await review.ConfirmAsync(Caller, ready.Upload.Id, CancellationToken.None, ready.Upload.Stamp);
            }
        }
        finally
        {
            await ReloadAsync();
        }
    }

    private async Task SetChannelAsync(Channel channel)
    {
        await _channel.RunAsync(() => history.SetChannelAsync(Caller, Id, channel, CancellationToken.None, _view!.ChannelStamp));
        await ReloadAsync();
    }
}
