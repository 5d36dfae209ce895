using LoadForecast.Core;
using LoadForecast.Forecasting.Outlooks;

namespace LoadForecast.Portal.Outlooks;

/// <summary>A scenario's fields, as they were typed.</summary>
public sealed class ScenarioDraft(Scenario start)
{
    public string Name { get; set; } = start.Name;

    public string WeatherYear { get; set; } = $"{start.WeatherYear}";

    public string WinterC { get; set; } = Written(start.WinterC);

    public string SummerC { get; set; } = Written(start.SummerC);

    public string Segment { get; set; } = start.Segment ?? "";

    public string CustomersPercent { get; set; } = Written(start.CustomersPercent);

    public string SolarKw { get; set; } = Written(start.SolarKw);

    public string From { get; set; } = start.From is { Day: 1 } month ? $"{month:yyyy-MM}" : $"{start.From:O}";

    /// <summary>Zero leaves a field blank.</summary>
    public static string Written(double value) => value == 0 ? "" : $"{value}";

    public Scenario Read() =>
        new(
            Name,
            Typed.OptionalNumber(WeatherYear, "The weather's year"),
            Typed.Number<double>(WinterC, "The change in winter"),
            Typed.Number<double>(SummerC, "The change in summer"),
            Segment,
            Typed.Number<double>(CustomersPercent, "The change in customers"),
            Typed.Number<double>(SolarKw, "The solar power"),
            Month.Parse(From, "A scenario's first month")
        );
}
