using System.Collections.Concurrent;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Locations;

/// <summary>Each location's weather with its neighbours' mixed in. It is mixed once, since views remember a site by its identity.</summary>
internal sealed class FeltWeather(TrainingPlan plan, Dataset data)
{
    private readonly ConcurrentDictionary<string, ISiteWeather> _byName = [];

    public ISiteWeather At(string location) =>
        _byName.GetOrAdd(location, name =>
            plan.Locations.FirstOrDefault(model => model.Name == name)?.Felt(data) ?? LocationModel.SiteOf(name, data.Weather)
        );

    /// <summary>The weather of a total.</summary>
    /// <param name="sizes">Its meters' size at each location.</param>
    public ISiteWeather Over(IReadOnlyDictionary<string, float> sizes) =>
        MeanWeather.Of(sizes.Select(location => (At(location.Key), location.Value)), data.Calendar.StepsPerDay);
}
