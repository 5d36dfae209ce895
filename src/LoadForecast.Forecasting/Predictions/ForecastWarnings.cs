using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Reasons to trust forecasts less than their intervals say.</summary>
public static class ForecastWarnings
{
    private const float DegreesOfGrace = 2;

    /// <param name="views">One forecast's, or those of a test period.</param>
    /// <param name="isLong">Whether the spans are months, of which no weather can be known.</param>
    public static IEnumerable<string> Of(Dataset data, IReadOnlyList<AsOf> views, bool isLong = false)
    {
        Origin origin = views[0].Origin;
        int day = data.Calendar.StepsPerDay;
        int known = Math.Min(data.End, origin.DueCutoff);
        if (origin.DueCutoff - known > day)
        {
            yield return $"The readings end {Wording.Count((origin.Start - known) / day, "day")} before the forecast starts. Add newer ones for a better forecast.";
        }

        if (data.Weather.Locations.Count == 0)
        {
            yield break;
        }

        Weather recorded = data.Weather.Recorded;
        WeatherMeasure[] usable =
        [
            .. recorded.Present.Where(measure => recorded.Share(measure, data.First, known) > Weather.NeededShare),
        ];
        if (usable is [])
        {
            yield return "The weather covers no more than half of the readings' time, which is too little for models to use.";
            yield break;
        }

        string?[] warnings =
        [
            data.LocationWarning,
            isLong
                ? null
                : OfMissingWeather(data, views, usable)
                    ?? OfUnseenWeather(data.Meters, new StepRange(data.First, data.End), views),
        ];
        foreach (string warning in warnings.OfType<string>())
        {
            yield return warning;
        }
    }

    /// <summary>The suspect readings of the week before the cut-off.</summary>
    public static IEnumerable<Suspicion> HeldReadings(Dataset data, AsOf view) =>
        data
            .Meters.Where(meter => meter.Holds.Count > 0)
            .Select(meter => meter.Between(view.Origin.DueCutoff - (7 * data.Calendar.StepsPerDay), view.Origin.DueCutoff))
            .SelectMany(meter => Suspicion.Of(meter, data.Calendar));

    /// <summary>Null unless abnormal readings keep the forecast from using the latest that most meters have sent.</summary>
    public static string? OfAbnormalReadings(Dataset data, AsOf view)
    {
        if (view.Origin is not { Late: > 0, DueCutoff: var due })
        {
            return null;
        }

        int ordinary = data.ArrivedBy(due);
        return ordinary < data.ReportedBy(due)
            ? FormattableString.Invariant(
                $"Most meters' readings from {data.Calendar.ClockAt(ordinary):uuuu-MM-dd HH:mm} on are abnormal, so this forecast is of ordinary load, from the readings before them."
            )
            : null;
    }

    /// <summary>Null unless some location's temperature lies well beyond all that it had in training.</summary>
    /// <param name="read">The steps that have readings.</param>
    public static string? OfUnseenWeather(IEnumerable<Meter> meters, StepRange read, IReadOnlyList<AsOf> views)
    {
        (float Expected, float Seen)? furthest = meters
            .DistinctBy(meter => meter.Weather)
            .Select(meter =>
                Extreme(
                    views[0].History(meter).Weather.TemperatureC.Between(read.First, Math.Min(read.End, views[0].Origin.Cutoff)),
                    [.. views.SelectMany(view => Assumed(view.History(meter), view.Origin))]
                )
            )
            .Where(extreme => extreme is not null)
            .OrderByDescending(extreme => Math.Abs(extreme!.Value.Expected - extreme.Value.Seen))
            .FirstOrDefault();
        if (furthest is not (float expected, float seen))
        {
            return null;
        }

        string side = expected > seen ? "highest" : "lowest";
        return FormattableString.Invariant(
            $"The temperature reaches {expected:0.#} °C, but the {side} in training was {seen:0.#} °C. The forecast is less certain there."
        );
    }

    private static string? OfMissingWeather(Dataset data, IReadOnlyList<AsOf> views, WeatherMeasure[] usable)
    {
        Meter[] places = [.. data.Meters.DistinctBy(meter => meter.Weather)];
        WeatherUse[] guessed =
        [
            .. views.Select(view => WeatherUse.Of(view, places, usable)).Where(use => use.FromClimate.Count > 0),
        ];
        string[] locations = [.. guessed.SelectMany(use => use.LocationsOnClimate).Distinct()];
        return guessed is []
            ? null
            : $"The weather has no {guessed.SelectMany(use => use.FromClimate).Distinct().Order().InWords()}"
                + (
                    locations is [var example, ..]
                        ? $" at {Wording.Count(locations.Length, "location")}, such as {InputException.Quote(example)},"
                        : ""
                )
                + (
                    views.Count == 1
                        ? " for some of the forecast's span"
                        : $" for {guessed.Length:N0} of the {views.Count:N0} forecasts"
                )
                + ", so the usual weather stands in. Add a weather forecast.";
    }

    private static IEnumerable<float> Assumed(MeterHistory meter, Origin origin) =>
        Enumerable.Range(origin.Start, origin.Length).Select(step => meter.WeatherAt(WeatherMeasure.Temperature, step));

    private static (float Expected, float Seen)? Extreme(Series training, float[] span)
    {
        var expected = new Series(0, span).Range();
        var seen = training.Range();
        return expected.Highest > seen.Highest + DegreesOfGrace ? (expected.Highest, seen.Highest)
            : expected.Lowest < seen.Lowest - DegreesOfGrace ? (expected.Lowest, seen.Lowest)
            : null;
    }
}
