using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using NodaTime;

namespace LoadForecast.Portal.Forecasts;

/// <summary>How the pages tell of an issued forecast.</summary>
internal static class ForecastWords
{
    private const int MostLocationsNamed = 5;

    public static string Span(ForecastLine line, string timeZone)
    {
        string Day(DateTime time) => Texts.Weekday(Texts.LocalDay(time, timeZone));
        DateTime origin = line.Forecast.Origin;
        DateTime end = line.Forecast.End;
        return line.Horizon switch
        {
            { Unit: HorizonUnit.Day, Count: 1 } => Day(origin),
            { Unit: HorizonUnit.Day } => $"{Day(origin)} to {Day(end.AddHours(-1))}",
            { Unit: HorizonUnit.Hour, Count: var hours } =>
                $"{Wording.Count(hours, "hour")} from {Texts.LocalTime(origin, timeZone)}",
            _ => Texts.LocalTime(origin, timeZone),
        };
    }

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
            ForecastReason.Deadline => "at the deadline",
            _ => "on request",
        };

    /// <summary>Why it is not the forecast to go by, or not made from all that was sent.</summary>
    public static IEnumerable<string> Caveats(ForecastLine line) =>
        new[]
        {
            line.Status switch
            {
                ForecastStatus.Superseded => "It is superseded by a later forecast for the same time.",
                ForecastStatus.Withdrawn =>
                    "It is withdrawn: forecasting was stopped, its champion was rolled back, or an import that it used was undone.",
                _ => null,
            },
            line.Forecast.Reason == ForecastReason.Deadline
                ? "Files were still being imported at its deadline, so it was made from what had come."
                : null,
        }.OfType<string>();

    public static string Load(Channel channel) => channel == Channel.Net ? "net load" : $"grid {channel.InWords()}";

    /// <summary>What a chart and its figures are of.</summary>
    public static string Units(Channel channel, int minutes, string timeZone) =>
        $"This is {Load(channel)}, in local time in {timeZone}. Charts and peaks are the mean power over {minutes} minutes, in kW. Downloads hold each interval's energy, in {ForecastCsv.Unit}.";

    public static string Weather(ForecastFacts facts, LiveState state) =>
        facts.WeatherUse switch
        {
            null when facts.Weather == WeatherSource.None => "It used no weather.",
            null => "It is from a release that did not note which weather a model read.",
            { Measures: [] } => "It used no weather.",
            { IssuedAt: { } at } use =>
                $"It used {use.Measures.InWords()}, with the weather forecast issued on {state.LocalTime(at)}. {Climate(use)}".Trim(),
            { FromClimate: [] } use => $"It used {use.Measures.InWords()} as recorded.",
            var use => $"It used {use.Measures.InWords()}, and had no weather forecast. {Climate(use)}",
        };

    /// <summary>Null unless most meters got a simple rule's forecast in place of the model's.</summary>
    public static string? Fallback(ForecastView view) =>
        2 * view.Facts.Fallbacks.Sum(kind => kind.Meters) > view.Facts.Meters
            ? $"Most meters fell back to a simple rule. The readings end {Age(view.Line.Forecast)}."
            : null;

    /// <summary>The clock times that forecasts cover of a day.</summary>
    public static string Covered(ForecastStretch day)
    {
        LocalDateTime end = day.ClockAt(day.Parts[^1].End);
        string gaps = day.Between(day.Parts[0].First, day.Parts[^1].End).IsWhole ? "" : " with gaps";
        LocalDateTime start = day.ClockAt(day.Parts[0].First);
        string until = end.Date > day.FirstDay ? "24:00" : $"{end:HH:mm}";
        return $"{start:HH:mm} to {until}{gaps}";
    }

    public static double Kwh(Series series) => series.Measured().Sum(reading => (double)reading.Value);

    /// <summary>The highest mean power over an interval, and the band at that time.</summary>
    public static (string Kw, string Time, string Band) Peak(ForecastStretch stretch, MeterForecast forecast)
    {
        int step = forecast.Values.Measured().MaxBy(reading => reading.Value).Step;
        string Kw(Series series) => Texts.Amount(series[step] * 60.0 / stretch.Grid.Minutes);
        return (
            $"{Kw(forecast.Values)} kW",
            stretch.FirstDay == stretch.LastDay
                ? $"{stretch.ClockAt(step):HH:mm}"
                : $"{stretch.ClockAt(step):HH:mm 'on' ddd d MMM}",
            $"{Kw(forecast.Quantiles[QuantileLevels.P05])} to {Kw(forecast.Quantiles[QuantileLevels.P95])} kW"
        );
    }

    private static string Climate(WeatherUse use)
    {
        string where = use.LocationsOnClimate.Count switch
        {
            0 => "",
            <= MostLocationsNamed => $" at {string.Join(", ", use.LocationsOnClimate)}",
            var count => $" at {count} locations",
        };
        return use.FromClimate is []
            ? ""
            : $"The climate stood in for {use.FromClimate.InWords()}{where}, for some or all of the time.";
    }
}
