using System.Numerics.Tensors;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Response;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Locations;

/// <summary>Another location's share in one measure of the weather that a location's load follows.</summary>
public sealed record Neighbour(string Location, WeatherMeasure Measure, float Weight)
{
    private const int MostTried = 4;

    // A location's own weather always counts most.
    private const float MostInAll = 0.5f;

    private const float Nudge = 0.2f;
    private const float SmallestWeight = 0.02f;

    /// <summary>Tries the locations whose weather is most like this one's, in the measures that drive its load.</summary>
    internal static Neighbour[] Weigh(Meter load, Dataset data, AsOf known)
    {
        if (data.Weather.Locations.Count < 2 || load.Weather is not LocationWeather own)
        {
            return [];
        }

        var fit = new ResponseFit(known.History(load));
        Neighbour[] tried =
        [
            .. fit
                .Terms.Measures.Where(measure =>
                    measure == WeatherMeasure.Temperature || (fit.Terms.Generates && measure != WeatherMeasure.Humidity)
                )
                .SelectMany(measure =>
                    data.Weather.Locations.Where(other => other != own)
                        .Select(other =>
                            (other.Name, Likeness: Likeness(own.Recorded[measure].Where(load.Load), other.Recorded[measure]))
                        )
                        .Where(other => other.Likeness > 0)
                        .OrderByDescending(other => other.Likeness)
                        .Take(MostTried)
                        .Select(other => new Neighbour(other.Name, measure, Nudge))
                ),
        ];
        float[] weights = tried is []
            ? []
            : fit.SharesOf([.. tried.Select(one => known.History(load with { Weather = Blend(own, [one], data) }))], Nudge);
        return
        [
            .. from one in tried.Zip(weights, (one, weight) => one with { Weight = weight })
            where one.Weight >= SmallestWeight
            group one by one.Measure into measure
            let excess = Math.Max(measure.Sum(one => one.Weight) / MostInAll, 1)
            from one in measure
            select one with
            {
                Weight = one.Weight / excess,
            },
        ];
    }

    /// <summary>A neighbour that the weather no longer has leaves its weight to the location itself.</summary>
    internal static ISiteWeather Blend(ISiteWeather own, IReadOnlyList<Neighbour> neighbours, Dataset data) =>
        neighbours.Count == 0
            ? own
            : new BlendedWeather(
                own,
                [
                    .. neighbours.Join(
                        data.Weather.Locations,
                        one => one.Location,
                        location => location.Name,
                        (one, location) => (one.Measure, location, one.Weight),
                        StringComparer.OrdinalIgnoreCase
                    ),
                ],
                data.Calendar.StepsPerDay
            );

    // The correlation, or zero for a location that lacks much of the period.
    private static float Likeness(Series own, Series other)
    {
        Series first = own.Where(other);
        Series second = other.Where(own);
        float[] Centred(Series series) => series.Mean() is var mean ? [.. series.Measured().Select(at => at.Value - mean)] : [];
        return first.CountMeasured() > 0.8 * own.CountMeasured()
            ? TensorPrimitives.CosineSimilarity(Centred(first), Centred(second))
            : 0;
    }
}
