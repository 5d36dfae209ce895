using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>A forecast of a meter's mean load in the window of one day.</summary>
public readonly record struct WindowForecast(WindowDay Day, float Kw);

/// <summary>Gathers what a champion has forecast for each meter in some days' windows. One that crosses midnight takes two forecasts.</summary>
/// <param name="days">Oldest first.</param>
public sealed class WindowForecasts(IReadOnlyList<WindowDay> days)
{
    private readonly Dictionary<string, RunningMean[]> _kwh = [];

    public void Add(string meterId, Series forecast)
    {
        if (!_kwh.TryGetValue(meterId, out RunningMean[]? means))
        {
            _kwh[meterId] = means = new RunningMean[days.Count];
        }

        for (int day = 0; day < days.Count; day++)
        {
            foreach (float kwh in forecast.Between(days[day].Window.First, days[day].Window.End).Values)
            {
                means[day].Add(kwh);
            }
        }
    }

    /// <summary>The windows that were forecast whole, oldest first.</summary>
    public WindowForecast[] Of(string meterId) =>
        [
            .. days.Zip(_kwh.GetValueOrDefault(meterId, []), (day, kwh) => (day, kwh))
                .Where(window => window.kwh.Count == window.day.Window.Length)
                .Select(window => new WindowForecast(window.day, (float)window.kwh.Value * window.day.StepsPerHour)),
        ];
}
