using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Platform.Runs;

/// <summary>An entry's scores and notes. It is small, because lists of runs read it. The rest is in an <see cref="AnalysisBlock"/>.</summary>
/// <param name="Forecasts">How many it made for single meters, fallbacks included.</param>
/// <param name="Warnings">About the data, and so the same for all entries of a run.</param>
public sealed record EntryReport(
    Scores Meters,
    IReadOnlyList<TotalScores> Totals,
    int ScoredMeters,
    long Forecasts,
    bool HadWeather,
    IReadOnlyList<FallbackSummary> Fallbacks,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<WeatherStress> Stress
)
{
    private static readonly StoredFormat Format = new("report", "LFER", 2);

    /// <summary>Version 1 has none, since its spans had one lead.</summary>
    public IReadOnlyList<LeadScores> ByLead
    {
        get => field ?? [new LeadScores(Meters, Total)];
        init;
    }

    /// <summary>The measures of the weather that its models read. Version 1 does not say.</summary>
    public IReadOnlyList<WeatherMeasure>? WeatherUsed { get; init; }

    /// <summary>What to expect with a weather forecast, if it was tested on recorded weather and reads it.</summary>
    public SimulatedWeatherForecast? WithWeatherForecast { get; init; }

    /// <summary>Of the portfolio's total, as the sum of the meters' forecasts.</summary>
    [JsonIgnore]
    public Scores Total => Totals[0].SumOfForecasts;

    [JsonIgnore]
    public double FallbackPercent => 100.0 * Fallbacks.Sum(fallback => fallback.Forecasts) / Forecasts;

    public static EntryReport Load(byte[] bytes) => Format.ReadJson<EntryReport>(bytes);

    public Scores On(ScoreLevel level) => level == ScoreLevel.Total ? Total : Meters;

    public byte[] Save() => Format.WriteJson(this);
}
