using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Forecasting.Views;

/// <summary>A view's weather for each place and measure: the records, then the newest forecast, then the climate.</summary>
/// <param name="time">No record or forecast from after it counts.</param>
internal sealed class KnownWeather(LocalCalendar calendar, TargetWeather source, Instant time, int cutoff, int end)
{
    // No model's inputs reach further back from the cut-off, so older gaps in the records are left as they are.
    private const int DaysFilledBack = 45;

    // Many meters share a place.
    private readonly Dictionary<ISiteWeather, (Weather Recorded, Weather Outlook)> _bySite = [];

    public TargetWeather Source => source;

    private (int From, Func<WeatherMeasure, int, float, float> Spoil)? Errors { get; init; }

    public (Weather Recorded, Weather Outlook) Of(ISiteWeather site)
    {
        lock (_bySite)
        {
            if (!_bySite.TryGetValue(site, out (Weather Recorded, Weather Outlook) known))
            {
                Weather recorded = Weather.Of(measure => Recorded(site, measure));
                _bySite[site] = known = (recorded, Weather.Of(measure => Outlook(site, measure, recorded[measure])));
            }

            return known;
        }
    }

    public Series WithoutClimate(ISiteWeather site, WeatherMeasure measure, int first, int until) =>
        Series.Overlay([Forecast(site, measure, first, until), Recorded(site, measure).Between(first, until)]);

    public Series Ignorance(ISiteWeather site, WeatherMeasure measure, int first, int until)
    {
        Series recorded = Recorded(site, measure);
        Series forecast = Forecast(site, measure, first, until);
        int issued = forecast.IsEmpty ? first : calendar.Grid.StepAt(site.NewestIssue(time, first, until)!.Value);
        float ShareAfter(int step, int from) => ForecastError.ShareAfter((float)(step - from) / calendar.StepsPerDay);
        return new Series(first, new float[until - first]).Map(
            (step, _) =>
                !float.IsNaN(recorded[step]) ? (step >= Errors?.From ? ShareAfter(step, Errors.Value.From) : 0)
                : float.IsNaN(forecast[step]) ? 1
                : ShareAfter(step, issued)
        );
    }

    public KnownWeather WithErrors(int from, Func<WeatherMeasure, int, float, float> spoil) =>
        new(calendar, source, time, cutoff, end) { Errors = (from, spoil) };

    private Series Recorded(ISiteWeather site, WeatherMeasure measure) =>
        site.Recorded[measure].Before(time == Instant.MaxValue ? end : Math.Min(end, site.RecordedUntil(measure, time)));

    private Series Forecast(ISiteWeather site, WeatherMeasure measure, int first, int until) =>
        source == TargetWeather.Issued ? site.Forecast(measure, time, first, until) : default;

    private Series Outlook(ISiteWeather site, WeatherMeasure measure, Series recorded)
    {
        if (source == TargetWeather.Recorded)
        {
            return Errors is var (from, spoil) ? recorded.From(from).Map((step, value) => spoil(measure, step, value)) : default;
        }

        int first = Math.Max(recorded.End, cutoff - (DaysFilledBack * calendar.StepsPerDay));
        Series forecast = Forecast(site, measure, first, end);
        if (!forecast.IsEmpty && !recorded.IsEmpty && measure == WeatherMeasure.Temperature)
        {
            forecast = Series.Overlay([forecast, Climate.After(forecast, recorded, calendar, end)]);
        }

        return recorded.IsEmpty
            ? forecast
            : new Series(
                first,
                [
                    .. Enumerable
                        .Range(first, end - first)
                        .Select(step => float.IsNaN(forecast[step]) ? Climate.At(recorded, calendar, step) : forecast[step]),
                ]
            );
    }
}
