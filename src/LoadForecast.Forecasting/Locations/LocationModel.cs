using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Response;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Locations;

/// <summary>
/// What a plan has learnt of one location from the mean load of its meters. It serves every family: it weighs the neighbours' weather,
/// finds outages, and says how much the weather's uncertainty matters.
/// </summary>
/// <param name="Name">Empty for the meters that have no named location.</param>
/// <param name="TemperatureSpread">By how much the climate misses the temperature here, and likewise <paramref name="WindSpread"/>.</param>
/// <param name="Outages">Those that were found in the training period, to tell the user of.</param>
public sealed record LocationModel(
    string Name,
    IReadOnlyList<Neighbour> Neighbours,
    LoadResponse Response,
    float TemperatureSpread,
    float WindSpread,
    IReadOnlyList<StepRange> Outages
)
{
    private const int FewestDays = 10,
        MostDays = 3 * 365;

    /// <param name="largest">The meters in training, each with its largest reading.</param>
    /// <param name="holdout">It learns only from readings before this step, so that the holdout stays unseen.</param>
    internal static LocationModel[] Fit(Dataset data, IReadOnlyDictionary<string, float> largest, int holdout, int cutoff) =>
        [
            .. data
                .Meters.GroupBy(NameOf)
                .OrderBy(location => location.Key, StringComparer.Ordinal)
                .Select(location => Fit(new LocationLoad([.. location], largest), data, holdout, cutoff))
                .OfType<LocationModel>(),
        ];

    /// <summary>The data as models are to see it: with the neighbours' weather mixed in, and without the readings of outages.</summary>
    internal static (Dataset Data, Dictionary<string, Outage[]> Outages) Prepare(Dataset data, TrainingPlan plan)
    {
        Dictionary<ISiteWeather, ISiteWeather> blended = [];
        Dictionary<string, Outage[]> outages = [];
        ILookup<string, Meter> meters = data.Meters.ToLookup(NameOf);
        foreach (LocationModel model in plan.Locations.Where(model => meters.Contains(model.Name)))
        {
            var load = new LocationLoad([.. meters[model.Name]], plan.Largest);
            ISiteWeather felt = blended[load.Mean.Weather!] = Neighbour.Blend(load.Mean.Weather!, model.Neighbours, data);
            outages[model.Name] = OutageFinder.Find(load, felt, model.Response, data);
        }

        Dataset prepared =
            blended.All(site => site.Key == site.Value) && outages.Values.All(found => found is [])
                ? data
                : data.With(
                    data.Customers.Select(meter =>
                        outages.GetValueOrDefault(NameOf(meter)) is [_, ..] found
                            ? meter.WithAbnormal(found.Select(outage => outage.Steps))
                            : meter
                    ),
                    site => blended.GetValueOrDefault(site, site)
                );
        return (prepared, outages);
    }

    internal static string NameOf(Meter meter) =>
        ((meter.Weather as BlendedWeather)?.Own ?? meter.Weather) is LocationWeather location ? location.Name : "";

    private static LocationModel? Fit(LocationLoad load, Dataset data, int holdout, int cutoff)
    {
        int day = data.Calendar.StepsPerDay;
        Meter mean = load.Mean.Between(holdout - (MostDays * day), holdout);
        var known = AsOf.Training(data, holdout);
        if (mean.Load.CountMeasured() < FewestDays * day || Screening.Obstacle(known.History(mean)) is not null)
        {
            return null;
        }

        Neighbour[] neighbours = Neighbour.Weigh(mean, data, known);
        ISiteWeather felt = Neighbour.Blend(mean.Weather!, neighbours, data);
        MeterHistory history = known.History(mean with { Weather = felt });
        var response = LoadResponse.Fit(history);
        float Spread(WeatherMeasure measure) =>
            history
                .Weather[measure]
                .From(mean.Load.First)
                .Map((step, value) => MathF.Pow(value - history.UsualWeather(measure, step), 2))
                .Mean()
                is > 0
                    and var variance
                ? MathF.Sqrt(variance)
                : 0;
        return new LocationModel(
            NameOf(mean),
            neighbours,
            response,
            Spread(WeatherMeasure.Temperature),
            Spread(WeatherMeasure.Wind),
            [
                .. OutageFinder
                    .Find(load, felt, response, data)
                    .Select(outage => outage.Steps)
                    .Where(outage => outage.First < cutoff)
                    .Select(outage => outage with { End = Math.Min(outage.End, cutoff) }),
            ]
        );
    }
}
