using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>The forecasts of a meter, or of a total.</summary>
/// <param name="Values">A meter has none on the days that it is not in supply.</param>
/// <param name="Quantiles">A series for each of <see cref="QuantileLevels.All"/>, or none.</param>
public sealed record MeterForecast(
    string MeterId,
    Series Values,
    IReadOnlyList<Series> Quantiles,
    IReadOnlyList<FallbackSpan> Fallbacks
)
{
    /// <summary>The kWh of each forecast that are owed to the kind of day. Empty unless the forecasts were explained.</summary>
    public Series FromCalendar { get; init; }

    /// <summary>The kWh that are owed to the weather being other than in the last week.</summary>
    public Series FromWeather { get; init; }

    /// <summary>The solar kWh that each forecast of net load is less by. Empty in the other channels.</summary>
    public Series Generation { get; init; }

    public bool HasGeneration => Generation.Mean() > 0;

    /// <summary>What is used behind the meter: the net load with the generation added back.</summary>
    public Series Use => Generation.Map((step, _) => UseAt(step));

    public float UseAt(int step) => Values[step] + Generation[step];

    /// <summary>The forecasts that the model made itself.</summary>
    public Series WithoutFallbacks() => Without(_ => true);

    /// <summary>The forecasts that are part of the totals: all but those from before anybody knew of the meter.</summary>
    public Series InTotal() => Without(span => span.Reason == FallbackReason.Unknown);

    public Series Without(Func<FallbackSpan, bool> isLeftOut)
    {
        if (!Fallbacks.Any(isLeftOut))
        {
            return Values;
        }

        float[] own = [.. Values.Values];
        foreach (FallbackSpan span in Fallbacks.Where(isLeftOut))
        {
            own.AsSpan(span.First - Values.First, span.End - span.First).Fill(float.NaN);
        }

        return new Series(Values.First, own);
    }

    /// <summary>The rest of each forecast.</summary>
    public float FromRecentLoad(int step) => Values[step] - FromCalendar[step] - FromWeather[step];
}

/// <param name="Sum">The sum of its meters' forecasts, with quantiles from the errors of that sum.</param>
/// <param name="Direct">The same model fitted to the total itself, or empty.</param>
/// <param name="MeterIds">All that belong to it, whether or not they have a forecast.</param>
public sealed record TotalForecast(MeterForecast Sum, Series Direct, IReadOnlyList<string> MeterIds);

/// <summary>One model's forecasts of spans that lie back to back: one lead of a run of origins, or all of one origin.</summary>
/// <param name="Totals">The portfolio's, then any segments'.</param>
public sealed record ForecastSet(
    IReadOnlyList<Origin> Origins,
    IReadOnlyList<MeterForecast> Meters,
    IReadOnlyList<TotalForecast> Totals
)
{
    public int First => Origins[0].Start;

    public int End => Origins[^1].End;
}
