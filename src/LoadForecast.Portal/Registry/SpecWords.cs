using LoadForecast.Forecasting.Contract;
using LoadForecast.Portal.Forecasts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Registry;

/// <summary>How the registry tells of what a version was asked to forecast.</summary>
internal static class SpecWords
{
    public static string IssueTime(ForecastSpec spec) =>
        spec.IssueTime is { } time ? $"at {time:HH:mm} the day before" : "at its start";

    public static string Delay(ForecastSpec spec) => spec.EffectiveDelayHours > 0 ? $"{spec.EffectiveDelayHours:0.##} h" : "none";

    public static string Whole(ForecastSpec spec)
    {
        string delay = spec.EffectiveDelayHours > 0 ? $"data delay of {Delay(spec)}" : "no data delay";
        return $"{spec.Horizon.InWords()}, {ForecastWords.Load(spec.Channel)}, issued {IssueTime(spec)}, {delay}";
    }
}
