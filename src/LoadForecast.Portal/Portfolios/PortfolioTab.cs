namespace LoadForecast.Portal.Portfolios;

/// <summary>The pages of a portfolio. All but the first are at the portfolio's address plus their name.</summary>
public enum PortfolioTab
{
    Overview,
    Nomination,
    Meters,
    Quality,
    Weather,
    Groupings,
    Runs,
    Models,
    Forecast,
    Outlook,
    Monitoring,
    Programmes,
    Data,
    Connections,
}
