using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.App.Terminal;

/// <summary>One-line accounts of what a command was given and what it did.</summary>
internal static class Summaries
{
    public static string Of(Dataset data) =>
        $"Data: {Wording.Count(data.Meters.Count, "meter")}, {data.Calendar.Grid.Minutes}-minute readings, {data.FirstDay:uuuu-MM-dd} to {data.LastDay:uuuu-MM-dd} in {data.Calendar.Zone.Id}.";

    public static string Of(ForecastSpec spec)
    {
        string issue = spec.IssueTime is { } time ? $", issued at {time:HH:mm} the day before" : "";
        string delay = spec.EffectiveDelayHours > 0 ? $", with readings {spec.EffectiveDelayHours:0.##} h late" : "";
        return $"Horizon: {spec.Horizon}{issue}{delay}. Channel: {spec.Channel.InWords()}, in kWh.";
    }

    public static string Of(TargetWeather weather) =>
        weather switch
        {
            TargetWeather.Recorded =>
                "Models that use weather saw the recorded weather of each test day. A weather forecast would be less exact.",
            TargetWeather.Climate => "Models that use weather saw the records up to each issue time, and the climate after it.",
            _ => "Models that use weather saw the records up to each issue time, and the newest weather forecast issued by then.",
        };

    public static IEnumerable<string> Notes(Forecaster forecaster, ForecastsByLead forecasts) =>
        [
            .. ModelNotes
                .Of(forecaster)
                .Concat(forecasts.Notes)
                .Select(note => $"{forecaster.Plan.Model}: {InputException.Printable(note)}"),
            .. FallbackSummary.Of(forecasts).Select(summary => $"{forecaster.Plan.Model} {summary}"),
        ];
}
