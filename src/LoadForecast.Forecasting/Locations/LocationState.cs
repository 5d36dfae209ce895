using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Locations;

/// <summary>What the whole portfolio's readings show of one location.</summary>
/// <param name="Attributes">As <see cref="LocationSums.Attributes"/>.</param>
public sealed record LocationState(string Name, IReadOnlyDictionary<string, string> Attributes, IReadOnlyList<Outage> Outages)
{
    /// <param name="data">Gives the calendar and the weather.</param>
    public static LocationState[] Of(IEnumerable<LocationSums> partitions, TrainingPlan plan, Dataset data) =>
        [
            .. from sums in LocationSums.Join(partitions)
            let model = plan.Locations.FirstOrDefault(model => model.Name == sums.Name)
            select new LocationState(
                sums.Name,
                sums.Attributes,
                model is null ? [] : OutageFinder.Find(sums, model.Felt(data), model.Response, data)
            ),
        ];

    /// <summary>A meter that stands for the location, and has no readings.</summary>
    public Meter StandIn(ISiteWeather weather) => new(Name, default) { Attributes = Attributes, Weather = weather };
}
