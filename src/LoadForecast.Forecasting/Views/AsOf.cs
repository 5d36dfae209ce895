using LoadForecast.Core.Customers;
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
    private readonly int _readUntil;
    private readonly Lazy<Attendance> _attendance;
    private readonly KnownWeather _weather;

    private AsOf(Dataset data, Origin origin, Instant issuedAt, int readUntil, KnownWeather weather)
    {
        Calendar = data.Calendar;
        Origin = origin;
        IssuedAt = issuedAt;
        _readUntil = readUntil;
        _weather = weather;
        _attendance = new Lazy<Attendance>(() => data.AttendanceAt(readUntil));
    }

    private AsOf(AsOf view, KnownWeather weather)
    {
        Calendar = view.Calendar;
        Origin = view.Origin;
        IssuedAt = view.IssuedAt;
        _readUntil = view._readUntil;
        _attendance = view._attendance;
        _weather = weather;
    }

    public LocalCalendar Calendar { get; }

    /// <summary>The span, with the cut-off where the readings had really arrived.</summary>
    public Origin Origin { get; }

    public Instant IssuedAt { get; }

    /// <summary>Which meters have fallen silent, and the chance by which each counts.</summary>
    public Attendance Attendance => _attendance.Value;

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
        int readUntil = Math.Min(origin.Cutoff, calendar.Grid.StepAt(time));
        int arrived = data.ArrivedBy(readUntil);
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
        return new AsOf(data, origin, time, readUntil, new KnownWeather(calendar, weather, recorded, origin.Cutoff, end));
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
            data,
            new Origin(cutoff, cutoff, cutoff),
            time,
            cutoff,
            new KnownWeather(data.Calendar, TargetWeather.Recorded, time, cutoff, cutoff)
        );
    }

    /// <summary>Whether anybody knew of this meter, by a reading or by its contract. Supply dates count as known ahead.</summary>
    public bool Knows(Meter meter) => meter.IsContracted || meter.Load.First < _readUntil;

    public MeterHistory History(Meter meter) => WithWeather(new MeterHistory(meter, Calendar, Origin));

    /// <summary>What was known, at this earlier time, of a meter in training.</summary>
    public MeterHistory History(MeterHistory later) => WithWeather(later.At(Origin));

    /// <summary>The share of the span for which a place's weather is a record or a forecast, and not the climate.</summary>
    public double Coverage(ISiteWeather site, WeatherMeasure measure) => Coverage(site, measure, Origin);

    /// <summary>The same for a part of the span.</summary>
    public double Coverage(ISiteWeather site, WeatherMeasure measure, Origin part) =>
        (double)_weather.WithoutClimate(site, measure, part.Start, part.End).CountMeasured() / part.Length;

    /// <summary>For each step of the span, the weather's error as a share of the climate's: 0 for a record, and 1 without a forecast.</summary>
    internal Series Ignorance(ISiteWeather site, WeatherMeasure measure) =>
        _weather.Ignorance(site, measure, Origin.Start, Origin.End);

    /// <summary>The same view with the recorded weather spoilt from a step on, to see how much a model leans on it.</summary>
    /// <param name="spoil">Gives the value to assume in place of a measure's recorded one at a step.</param>
    public AsOf WithErrors(int from, Func<WeatherMeasure, int, float, float> spoil) =>
        new(this, _weather.WithErrors(from, spoil));

    private MeterHistory WithWeather(MeterHistory meter)
    {
        (Weather recorded, Weather outlook) = meter.Site is { } site ? _weather.Of(site) : default;
        return meter with { Weather = recorded, Outlook = outlook };
    }
}
