using LoadForecast.Core;
using LoadForecast.Forecasting.Paths;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>A "what if" beside an outlook. It runs on the same paths, so the difference is all its own.</summary>
/// <param name="WeatherYear">Every day gets the weather of its date in this year.</param>
/// <param name="WinterC">Degrees that are added in the three coldest months. A cold winter is about -2.</param>
/// <param name="SummerC">The same for the three warmest.</param>
/// <param name="Segment">Whom <paramref name="CustomersPercent"/> and <paramref name="SolarKw"/> concern. Null for the whole book.</param>
/// <param name="CustomersPercent">How much of it is gained. -100 loses it.</param>
/// <param name="SolarKw">The rated power of further rooftop panels.</param>
/// <param name="From">The day from which the customers and the panels change. The outlook's first if null.</param>
public sealed record Scenario(
    string Name,
    int? WeatherYear = null,
    double WinterC = 0,
    double SummerC = 0,
    string? Segment = null,
    double CustomersPercent = 0,
    double SolarKw = 0,
    DateOnly? From = null
)
{
    /// <summary>The name of the outlook without any change.</summary>
    public const string Base = "Base";

    public const int LongestName = 60;

    internal AssumedWeather Weather => new(WeatherYear, (float)WinterC, (float)SummerC);

    /// <summary>What it changes, as the end of a sentence.</summary>
    public string InWords()
    {
        static string? Degrees(string season, double celsius) =>
            celsius == 0 ? null : $"{season} {Math.Abs(celsius):0.##} °C {(celsius < 0 ? "colder" : "warmer")}";
        string segment = Segment is null ? "" : $" in {Segment}";
        string start = From is null ? "" : $" from {From:O}";
        string where = segment + start;
        string fewerOrMore = CustomersPercent < 0 ? "fewer" : "more";
        string?[] changes =
        [
            WeatherYear is null ? null : $"the weather of {WeatherYear}",
            Degrees("winters", WinterC),
            Degrees("summers", SummerC),
            CustomersPercent == 0 ? null : $"{Math.Abs(CustomersPercent):0.##}% {fewerOrMore} customers{where}",
            SolarKw == 0 ? null : $"{SolarKw:#,0.##} kW more rooftop solar{where}",
        ];
        return string.Join(", ", changes.OfType<string>());
    }

    internal Scenario Checked()
    {
        string name = Typed.Name(Name, "each scenario", LongestName);
        string of = $"of the scenario {InputException.Quote(name)}";
        OutlookTerms.RequireWithin(WeatherYear ?? 2000, 1970, 2099, $"The weather's year {of}");
        OutlookTerms.RequireWithin(WinterC, -10, 10, $"The change in winter {of}");
        OutlookTerms.RequireWithin(SummerC, -10, 10, $"The change in summer {of}");
        OutlookTerms.RequireWithin(CustomersPercent, -100, 1000, $"The change in customers {of}");
        OutlookTerms.RequireWithin(SolarKw, 0, 100_000_000, $"The solar power {of}");
        if ((!string.IsNullOrWhiteSpace(Segment) || From is not null) && CustomersPercent == 0 && SolarKw == 0)
        {
            throw new InputException(
                $"The segment and the start {of} limit only a change in customers or solar power. Leave them out, or add such a change."
            );
        }

        return InWords() == ""
            ? throw new InputException(
                $"The scenario {InputException.Quote(name)} changes nothing. Give it other weather, customers or solar power."
            )
            : this with
            {
                Name = name,
            };
    }
}
