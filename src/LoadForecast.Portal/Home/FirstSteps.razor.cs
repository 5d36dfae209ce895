using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Samples;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Home;

public partial class FirstSteps(PortfolioLoader loader, NavigationManager navigation)
{
    private static readonly (string Title, string Text)[] Steps =
    [
        ("Create a portfolio", "A set of meters with one time zone."),
        ("Upload readings", "Add weather and attributes too, if you have them."),
        ("Compare models", "See which would have forecast your meters best, and by how much."),
    ];

    private readonly Attempt _attempt = new();

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<PortfolioView> Portfolios { get; set; }

    private (int Step, string Href) Next =>
        Portfolios.FirstOrDefault(view => view.Data?.Readings > 0) is { } filled ? (2, Addresses.OfNewRun(filled.Portfolio.Id))
        : Portfolios is [var empty, ..] ? (1, Addresses.Of(empty.Portfolio.Id, PortfolioTab.Data))
        : (0, "portfolios/new");

    private async Task LoadSampleAsync() =>
        navigation.NavigateTo(Addresses.Of(await loader.LoadSampleAsync(Caller, CancellationToken.None)));
}
