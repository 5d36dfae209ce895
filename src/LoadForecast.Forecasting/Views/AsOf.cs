using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using NodaTime;

namespace LoadForecast.Forecasting.Views;

/// <summary>
/// What was known when a forecast was issued. Backtests, trials, live forecasts and the command line all hand their models histories
/// from here, and nothing else. It holds only what is true of the whole portfolio, so one view serves any partition of the meters.
/// </summary>
public sealed class AsOf
{
    private readonly int _portfolioEnd;
    private readonly KnownWeather _weather;

    private AsOf(LocalCalendar calendar, Origin origin, Instant issuedAt, int portfolioEnd, KnownWeather weather) =>
        (Calendar, Origin, IssuedAt, _portfolioEnd, _weather) = (calendar, origin, issuedAt, portfolioEnd, weather);

    public LocalCalendar Calendar { get; }

    /// <summary>The span, with the cut-off where the readings had really arrived.</summary>
    public Origin Origin { get; }

    public Instant IssuedAt { get; }

    /// <summary>Whether it knows the weather of its span as it turned out.</summary>
    public bool KnowsRecordedWeather => _weather.Source == TargetWeather.Recorded;

    /// <param name="origin">As the spec gives it.</param>
    /// <param name="issuedAt">When a live forecast is really made. The spec's issue time if null.</param>
    /// <param name="recordsUntil">For a replay within training, the time after which not even recorded weather is known.</param>
    public static AsOf Issue(
        Dataset data,
        ForecastSpec spec,
        Origin origin,
        TargetWeather weather,
        Instant? issuedAt = null,
        Instant? recordsUntil = null
    )
    {
        LocalCalendar calendar = data.Calendar;
        Instant time = issuedAt ?? spec.IssuedAt(origin.Start, calendar);
        int arrived = data.ArrivedBy(Math.Min(origin.Cutoff, calendar.Grid.StepAt(time)));
        origin = spec.Awaiting(origin, arrived, calendar) is var late && late.Cutoff > data.First ? late : origin;
        if (weather == TargetWeather.IssuedOrRecorded)
        {
            weather = data.Weather.Overall.NewestIssue(time, origin.Start, origin.End) is null
                ? TargetWeather.Recorded
                : TargetWeather.Issued;
        }

        // A model of whole days sees the rest of the day's weather too.
        int end = spec.Horizon.Unit == HorizonUnit.Hour ? calendar.EndOf(calendar[origin.End - 1].Date) : origin.End;
        Instant recorded = weather == TargetWeather.Recorded ? recordsUntil ?? Instant.MaxValue : time;
        return new AsOf(
            calendar,
            origin,
            time,
            data.EndBefore(origin.Cutoff),
            new KnownWeather(calendar, weather, recorded, origin.Cutoff, end)
        );
    }

    /// <summary>A view for each origin from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public static AsOf[] Replay(
        Dataset data,
        ForecastSpec spec,
        int first,
        int end,
        TargetWeather weather,
        Instant? recordsUntil = null
    ) =>
        [
            .. spec.Origins(first, end, data.Calendar)
                .Select(origin => Issue(data, spec, origin, weather, recordsUntil: recordsUntil)),
        ];

    /// <summary>What there is to learn from: the readings and the recorded weather before a cut-off.</summary>
    public static AsOf Training(Dataset data, int cutoff)
    {
        Instant time = data.Calendar.Grid.StartOf(cutoff);
        return new AsOf(
            data.Calendar,
            new Origin(cutoff, cutoff, cutoff),
            time,
            data.EndBefore(cutoff),
            new KnownWeather(data.Calendar, TargetWeather.Recorded, time, cutoff, cutoff)
        );
    }

    public MeterHistory History(Meter meter)
    {
        (Weather recorded, Weather outlook) = meter.Weather is { } site ? _weather.Of(site) : default;
        return new MeterHistory(meter, Calendar, Origin, _portfolioEnd) { Weather = recorded, Outlook = outlook };
    }

    /// <summary>What was known, at this earlier time, of a meter in training.</summary>
    public MeterHistory History(MeterHistory later) =>
        History(new Meter(later.Id, later.Load) { Attributes = later.Attributes, Weather = later.Site });

    /// <summary>The share of the span for which a place's weather is a record or a forecast, and not the climate.</summary>
    public double Coverage(ISiteWeather site, WeatherMeasure measure) =>
        (double)_weather.WithoutClimate(site, measure, Origin.Start, Origin.End).CountMeasured() / Origin.Length;

    /// <summary>The same view with the recorded weather spoilt from a step on, to see how much a model leans on it.</summary>
    /// <param name="spoil">Gives the value to assume in place of a measure's recorded one at a step.</param>
    public AsOf WithErrors(int from, Func<WeatherMeasure, int, float, float> spoil) =>
        new(Calendar, Origin, IssuedAt, _portfolioEnd, _weather.WithErrors(from, spoil));
}
