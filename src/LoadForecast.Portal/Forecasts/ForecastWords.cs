using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Forecasts;

/// <summary>How the pages tell of an issued forecast.</summary>
internal static class ForecastWords
{
    public static string Span(IssuedForecast forecast, string timeZone) =>
        forecast.End - forecast.Origin > TimeSpan.FromHours(1)
            ? Texts.Weekday(Texts.LocalDay(forecast.Origin, timeZone))
            : Texts.LocalTime(forecast.Origin, timeZone);

    /// <summary>How long before its origin its readings end.</summary>
    public static string Age(IssuedForecast forecast) =>
        (forecast.Origin - forecast.ReadingsEnd) switch
        {
            { TotalMinutes: 0 } => "right up to its start",
            { TotalHours: < 1 } age => $"{age.TotalMinutes:0} minutes before its start",
            { TotalHours: < 48 } age => $"{Wording.Count((int)age.TotalHours, "hour")} before its start",
            var age => $"{Math.Round(age.TotalDays):N0} days before its start",
        };

    public static string InWords(this ForecastReason reason) =>
        reason switch
        {
            ForecastReason.Schedule => "on schedule",
            ForecastReason.Upload => "after the data changed",
            ForecastReason.NewChampion => "for a new champion",
            _ => "on request",
        };

    public static string Weather(ForecastFacts facts, LiveState state) =>
        facts switch
        {
            { Weather: WeatherSource.Forecast, WeatherIssuedAt: { } at } =>
                $"It uses the weather forecast of {state.LocalTime(at)}.",
            { Weather: WeatherSource.Uploaded } => "It uses the temperatures that were uploaded for this time.",
            { Weather: WeatherSource.Usual } =>
                "No weather forecast covered this time, so the mean of the last known week stood in. For models that use the weather, upload one each day.",
            _ => "It does without the weather, since the portfolio has too little of it.",
        };

    public static double Kwh(Series series) => series.Measured().Sum(reading => (double)reading.Value);

    /// <summary>The highest mean power over an interval, and the band at that time.</summary>
    public static (string Kw, string Time, string Band) Peak(ForecastView view, MeterForecast forecast)
    {
        int step = forecast.Values.Measured().MaxBy(reading => reading.Value).Step;
        string Kw(Series series) => Texts.Amount(series[step] * 60.0 / view.Facts.Grid.Minutes);
        return (
            $"{Kw(forecast.Values)} kW",
            $"{view.ClockAt(step):HH:mm}",
            $"{Kw(forecast.Quantiles[QuantileLevels.P05])} to {Kw(forecast.Quantiles[QuantileLevels.P95])} kW"
        );
    }
}
