using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Predictions;

public static class ForecastWarnings
{
    private const float DegreesOfGrace = 2;

    /// <summary>Reasons to trust a forecast from this origin less than its intervals say.</summary>
    public static IEnumerable<string> Of(Dataset data, Origin origin)
    {
        (Series celsius, int known, int day) = (
            data.Weather.TemperatureC,
            Math.Min(data.End, origin.Cutoff),
            data.Calendar.StepsPerDay
        );
        if (origin.Cutoff - known > day)
        {
            yield return $"The readings end {Wording.Count((origin.Start - known) / day, "day")} before the forecast starts. Add newer ones for a better forecast.";
        }

        if (celsius.IsEmpty)
        {
            yield break;
        }

        if (data.Weather.TemperatureShare(data.First, known) <= Weather.NeededShare)
        {
            yield return "The weather covers no more than half of the readings' time, which is too little for models to use.";
        }
        else if (celsius.End < origin.End)
        {
            yield return "The weather ends before the forecast does, so the mean of its last week stands in. Add a weather forecast.";
        }
        else if (OfUnseenWeather(data, origin) is { } unseen)
        {
            yield return unseen;
        }
    }

    public static string? OfUnseenWeather(Dataset data, Origin origin)
    {
        Series celsius = data.Weather.TemperatureC;
        return
            Extreme(celsius.Between(data.First, Math.Min(data.End, origin.Cutoff)), celsius.Between(origin.Start, origin.End))
                is var (expected, seen)
            ? FormattableString.Invariant(
                $"The temperature reaches {expected:0.#} °C, but the {(expected > seen ? "highest" : "lowest")} in training was {seen:0.#} °C. The forecast may be well outside its intervals."
            )
            : null;
    }

    private static (float Expected, float Seen)? Extreme(Series training, Series span)
    {
        if (span.IsEmpty || training.IsEmpty)
        {
            return null;
        }

        (float Expected, float Seen) highs =
                (TensorPrimitives.MaxNumber(span.Values), TensorPrimitives.MaxNumber(training.Values)),
            lows = (TensorPrimitives.MinNumber(span.Values), TensorPrimitives.MinNumber(training.Values));
        return highs.Expected > highs.Seen + DegreesOfGrace ? highs
            : lows.Expected < lows.Seen - DegreesOfGrace ? lows
            : null;
    }
}
