using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Curtailments;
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
    private const int FewestDays = 10;
    private const int MostDays = 3 * 365;

    /// <param name="data">Gives the calendar and the weather.</param>
    /// <param name="holdout">It learns only from readings before this step, so that the holdout stays unseen.</param>
    internal static LocationModel[] Fit(IEnumerable<LocationSums> locations, Dataset data, int holdout, int cutoff) =>
        [
            .. locations
                .OrderBy(location => location.Name, StringComparer.Ordinal)
                .Select(location => Fit(location, data, holdout, cutoff))
                .OfType<LocationModel>(),
        ];

    /// <summary>Training data as models are to see it.</summary>
    internal static Dataset Prepare(Dataset data, TrainingPlan plan) =>
        new MeterCurtailments(
            Prepare(data, new FeltWeather(plan, data), plan.Locations.ToDictionary(model => model.Name, model => model.Outages)),
            plan
        ).Ordinary;

    /// <summary>The data with the neighbours' weather mixed in, and without the readings of outages.</summary>
    internal static Dataset Prepare(
        Dataset data,
        FeltWeather felt,
        IReadOnlyDictionary<string, IReadOnlyList<StepRange>> outages
    ) =>
        data.With(
            data.Customers.Select(meter =>
                outages.GetValueOrDefault(NameOf(meter)) is [_, ..] found ? meter.WithAbnormal(found) : meter
            ),
            site => felt.At(NameOf(site))
        );

    internal static ISiteWeather SiteOf(string name, WeatherArchive weather) =>
        weather.Locations.FirstOrDefault(location => location.Name == name) ?? weather.Overall;

    internal ISiteWeather Felt(Dataset data) => Neighbour.Blend(SiteOf(Name, data.Weather), Neighbours, data);

    internal static string NameOf(Meter meter) => NameOf(meter.Weather);

    private static string NameOf(ISiteWeather? site) =>
        ((site as BlendedWeather)?.Own ?? site) is LocationWeather location ? location.Name : "";

    private static LocationModel? Fit(LocationSums load, Dataset data, int holdout, int cutoff)
    {
        int day = data.Calendar.StepsPerDay;
        Meter mean = load.Mean(data.Weather).Between(holdout - (MostDays * day), holdout);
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
            load.Name,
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
