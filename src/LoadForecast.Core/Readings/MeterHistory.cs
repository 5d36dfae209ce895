using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Readings;

/// <summary>All that a model may know of a meter. It holds no reading from the cut-off on, so no model can see the future.</summary>
public sealed record MeterHistory
{
    internal const int DaysUntilLeft = 28;

    private readonly int _awaitedFrom;

    internal MeterHistory(Meter meter, LocalCalendar calendar, Weather weather, Origin origin, int portfolioEnd)
    {
        Id = meter.Id;
        Attributes = meter.Attributes;
        Load = meter.Load.Before(origin.Cutoff);
        Weather = weather.Before(origin.End);
        Calendar = calendar;
        Cutoff = origin.Cutoff;
        _awaitedFrom = origin.Arrived;
        HasLeft = !Load.IsEmpty && portfolioEnd - Load.End > DaysUntilLeft * calendar.StepsPerDay;
    }

    public string Id { get; }

    public IReadOnlyDictionary<string, string> Attributes { get; }

    public Series Load { get; private init; }

    /// <summary>As recorded. When forecasting, this reaches to the end of the span that is forecast.</summary>
    public Weather Weather { get; private init; }

    /// <summary>The weather that is expected over the span that is forecast. Where it has a value, the recorded one does not count.</summary>
    public Weather Outlook { get; init; }

    public LocalCalendar Calendar { get; }

    /// <summary>The first step whose reading is not known yet.</summary>
    public int Cutoff { get; private init; }

    /// <summary>The step up to which its readings have come. That is the cut-off, unless the portfolio's readings are late.</summary>
    public int Arrived => Math.Min(Math.Max(_awaitedFrom, Load.End), Cutoff);

    /// <summary>The seven days up to its last reading.</summary>
    public Series LastWeek => Load.From(Load.End - (7 * Calendar.StepsPerDay));

    /// <summary>Whether other meters have reported for so long without it that its customer is taken to have left.</summary>
    public bool HasLeft { get; }

    /// <summary>For looking at one meter's load apart from its portfolio.</summary>
    public static MeterHistory WithoutWeather(Meter meter, LocalCalendar calendar, int cutoff) =>
        new(meter, calendar, default, new Origin(cutoff, cutoff, cutoff), portfolioEnd: meter.Load.First);

    /// <summary>What was known at an earlier cut-off, with weather up to <paramref name="weatherEnd"/>.</summary>
    public MeterHistory Before(int cutoff, int weatherEnd) =>
        this with
        {
            Load = Load.Before(cutoff),
            Weather = Weather.Before(weatherEnd),
            Cutoff = Math.Min(cutoff, Cutoff),
        };

    /// <summary>The same history with other readings, such as cleaned ones. They are cut at the cut-off too.</summary>
    public MeterHistory With(Series load) => this with { Load = load.Before(Cutoff) };

    /// <summary>The weather that a model should use. In a gap that is the usual weather, and NaN if there is none.</summary>
    public float WeatherAt(WeatherMeasure measure, int step)
    {
        float value = Outlook[measure][step];
        value = float.IsNaN(value) ? Weather[measure][step] : value;
        return float.IsNaN(value) ? UsualWeather(measure, step) : value;
    }

    /// <summary>The mean at this time of day over the last recorded week before the step.</summary>
    public float UsualWeather(WeatherMeasure measure, int step) =>
        Weather[measure] is { IsEmpty: false } recorded
            ? SameTime.Mean(recorded, Calendar, step, Math.Min(step, recorded.End), days: 7)
            : float.NaN;
}
