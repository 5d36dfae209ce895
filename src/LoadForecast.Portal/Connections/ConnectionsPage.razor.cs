using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Connections;

public partial class ConnectionsPage(PortfolioStore portfolios, ConnectionStore store)
{
    private static readonly (bool IsFeed, string Title, string About)[] Directions =
    [
        (
            true,
            "Coming in",
            "Feeds collect readings, weather, attributes, prices and rivals' forecasts, and import each file once. The inbox is a folder on the server, and needs no set-up."
        ),
        (
            false,
            "Going out",
            "Each nomination is delivered within seconds of its lock at gate closure, and is tried again until it arrives. Forecasts and alerts can go out too."
        ),
    ];

    private (PortfolioView Portfolio, IReadOnlyList<ConnectionView> Connections)? _shown;

    [Parameter]
    public Guid Id { get; set; }

    protected override bool IsLive => true;

    protected override bool Follows(JobNews news) => news.HasStartOrEnd || news.Touches(Id);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        PortfolioView portfolio = await portfolios.GetAsync(Caller, Id, cancellation);
        IReadOnlyList<ConnectionView> connections = await store.ListAsync(Caller, Id, cancellation);
        _shown = (portfolio, connections);
    }

    // One weather feed has all the places.
    private IEnumerable<ConnectionKind> Addable(bool isFeed) =>
        Enum.GetValues<ConnectionKind>()
            .Where(kind => kind.IsFeed() == isFeed)
            .Except(_shown!.Value.Connections.Select(view => view.Connection.Kind).Where(kind => kind == ConnectionKind.Weather));
}
