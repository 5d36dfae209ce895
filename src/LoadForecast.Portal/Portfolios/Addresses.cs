using LoadForecast.Platform.Portfolios;

namespace LoadForecast.Portal.Portfolios;

internal static class Addresses
{
    public static string Of(Guid portfolioId, PortfolioTab tab = PortfolioTab.Overview) =>
        tab == PortfolioTab.Overview
            ? $"portfolios/{portfolioId}"
            : $"portfolios/{portfolioId}/{tab.ToString().ToLowerInvariant()}";

    /// <summary>The id goes in the query, since a path cannot hold ids such as ".." or "a/b".</summary>
    public static string OfMeter(Guid portfolioId, string meterId) =>
        $"{Of(portfolioId)}/meter?id={Uri.EscapeDataString(meterId)}";

    public static string OfWeather(Guid portfolioId, string location) =>
        $"{Of(portfolioId, PortfolioTab.Weather)}?location={Uri.EscapeDataString(location)}";

    public static string OfGrouping(Guid portfolioId, Guid id) => $"{Of(portfolioId, PortfolioTab.Groupings)}/{id}";

    public static string OfOutlook(Guid portfolioId, Guid id) => $"{Of(portfolioId, PortfolioTab.Outlook)}?outlook={id}";

    public static string OfNewRun(Guid portfolioId) => $"{Of(portfolioId, PortfolioTab.Runs)}/new";

    /// <summary>The breadcrumbs of a page below a tab.</summary>
    public static IReadOnlyList<(string Text, string Href)> TrailTo(Portfolio portfolio, PortfolioTab tab) =>
        [("Home", ""), (portfolio.Name, Of(portfolio.Id)), (tab.ToString(), Of(portfolio.Id, tab))];
}
