using LoadForecast.Core;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>How much of a forecast set one rule made for one reason.</summary>
/// <param name="Description">The rule and the reason, in words.</param>
/// <param name="Examples">The first few meters.</param>
public sealed record FallbackSummary(string Description, int Meters, long Forecasts, IReadOnlyList<string> Examples)
{
    private const int MostExamples = 5;

    public static IReadOnlyList<FallbackSummary> Of(ForecastsByLead forecasts) =>
        [
            .. forecasts
                .Leads.SelectMany(lead => lead.Meters)
                .SelectMany(meter => meter.Fallbacks.Select(span => (meter.MeterId, Span: span)))
                .GroupBy(fallback => fallback.Span.InWords())
                .Select(kind =>
                {
                    string[] ids = [.. kind.Select(fallback => fallback.MeterId).Distinct()];
                    return new FallbackSummary(
                        kind.Key,
                        ids.Length,
                        kind.Sum(fallback => (long)fallback.Span.End - fallback.Span.First),
                        [.. ids.Take(MostExamples)]
                    );
                }),
        ];

    /// <summary>Those of several partitions, as one list.</summary>
    public static IReadOnlyList<FallbackSummary> Join(IEnumerable<FallbackSummary> parts) =>
        [
            .. parts
                .GroupBy(part => part.Description)
                .Select(kind => new FallbackSummary(
                    kind.Key,
                    kind.Sum(part => part.Meters),
                    kind.Sum(part => part.Forecasts),
                    [.. kind.SelectMany(part => part.Examples).Take(MostExamples)]
                )),
        ];

    public override string ToString()
    {
        string examples = string.Join(", ", Meters > Examples.Count ? [.. Examples, "..."] : Examples);
        return $"fell back to {Description} ({Wording.Count(Forecasts, "forecast")} of {Wording.Count(Meters, "meter")}: {examples}).";
    }
}
