using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Connections;

public partial class ConnectionPage(
    ConnectionStore store,
    ConnectionEditor editor,
    ConnectionTester tester,
    PortfolioStore portfolios,
    NavigationManager navigation
)
{
    private readonly Attempt _attempt = new();
    private (ConnectionView View, Portfolio Portfolio, IReadOnlyList<ConnectionRun> Runs, Paged<Delivery> Deliveries)? _shown;
    private ConnectionCheck? _test;
    private string? _signingSecret;

    // The form starts afresh when a key has been trusted, to show it.
    private int _trusts;

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery]
    public string? Page { get; set; }

    protected override bool IsLive => true;

    protected override bool Follows(JobNews news) => news.HasStartOrEnd || news.Touches(_shown?.Portfolio.Id ?? Id);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        ConnectionView view = await store.GetAsync(Caller, Id, cancellation);
        _shown = (
            view,
            (await portfolios.GetAsync(Caller, view.Connection.PortfolioId, cancellation)).Portfolio,
            await store.RunsAsync(Caller, Id, cancellation),
            await store.DeliveriesAsync(Caller, Id, UrlState.Number(Page, 1), cancellation)
        );
    }

    private string Local(DateTime time) => Texts.LocalTime(time, _shown!.Value.Portfolio.TimeZone);

    private string? NextRun(Connection connection) =>
        connection is not { IsPaused: false, ResumeAt: { } next } ? null
        : next > Clock.GetUtcNow().UtcDateTime ? $"It goes on at {Local(next)}."
        : "It runs again in a moment.";

    private Task ActAsync(Func<CancellationToken, Task> change) =>
        _attempt.RunAsync(async () =>
        {
            _test = null;
            await change(CancellationToken.None);
            await ReloadAsync();
        });

    private async Task TestAsync()
    {
        _test = null;
        _test = await tester.TestAsync(Caller, Id, CancellationToken.None);
    }

    private async Task TrustAsync(ConnectionView view, string hostKey)
    {
        await editor.ChangeAsync(
            Caller,
            Id,
            new ConnectionRequest(view.Connection.Name, view.Settings with { HostKey = hostKey }),
            CancellationToken.None,
            view.Connection.Stamp
        );
        await ReloadAsync();
        _trusts++;
        await TestAsync();
    }

    private async Task ShowSavedAsync(SavedConnection saved)
    {
        _signingSecret = saved.SigningSecret;
        _test = null;
        await ReloadAsync();
    }

    private async Task DeleteAsync(Guid portfolioId)
    {
        await editor.DeleteAsync(Caller, Id, CancellationToken.None);
        navigation.NavigateTo(Addresses.Of(portfolioId, PortfolioTab.Connections));
    }

    private Task PauseAsync(bool isPaused) => ActAsync(token => editor.PauseAsync(Caller, Id, isPaused, token));
}
