using LoadForecast.Core.Metering;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Portfolios;

namespace LoadForecast.Platform.Runs;

/// <summary>How pages and files name a run's conditions.</summary>
public static class RunWords
{
    /// <summary>"import" or "net load".</summary>
    public static string Load(Run run) => run.Channel == Channel.Net ? "net load" : run.Channel.InWords();

    public static string Issue(TimeOnly? time) => time is null ? "at the origin" : $"at {ClockTime.Write(time)} the day before";

    public static string Hours(double hours) => hours == 1 ? "1 hour" : $"{hours:0.##} hours";

    public static string InWords(this ScoreLevel level) => level == ScoreLevel.Total ? "the portfolio's total" : "single meters";

    public static string InWords(this TargetWeather weather) =>
        weather switch
        {
            TargetWeather.Recorded => "Recorded",
            TargetWeather.Climate => "Climate",
            _ => "Forecasts as issued",
        };

    public static string Weather(RunView view) =>
        view.Entries.All(entry => entry.Report is { WeatherUsed: [] } or { WeatherUsed: null, HadWeather: false })
            ? "None used"
            : view.Run.TargetWeather.InWords();
}
