using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.App.Terminal;

/// <summary>One-line accounts of what a command was given and what it did.</summary>
internal static class Summaries
{
    public static string Of(Dataset data) =>
        $"Data: {Wording.Count(data.Meters.Count, "meter")}, {data.Calendar.Grid.Minutes}-minute readings, {data.FirstDay:uuuu-MM-dd} to {data.LastDay:uuuu-MM-dd} in {data.Calendar.Zone.Id}.";

    public static string Of(ForecastTask task) =>
        $"Horizon: {task.Horizon.ToString().ToLowerInvariant()}{(task.DelayHours > 0 ? $", with readings {task.DelayHours} h late" : "")}.";

    public static IEnumerable<string> Notes(Forecaster forecaster, ForecastSet forecasts) =>
        [
            .. ModelNotes.Of(forecaster).Select(note => $"{forecaster.Plan.Model}: {InputException.Printable(note)}"),
            .. FallbackSummary.Of(forecasts).Select(summary => $"{forecaster.Plan.Model} {summary}"),
        ];
}
