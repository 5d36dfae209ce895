using LoadForecast.Platform.Market;

namespace LoadForecast.Portal.Nominations;

internal static class MarketChoices
{
    public static IEnumerable<(string, string)> Units =>
        Enum.GetValues<MarketUnit>().Select(unit => ($"{unit}", MarketTerms.SymbolOf(unit)));

    public static IEnumerable<(string, string)> Periods { get; } =
    [("5", "5 minutes"), ("15", "15 minutes"), ("30", "30 minutes"), ("60", "60 minutes")];
}
