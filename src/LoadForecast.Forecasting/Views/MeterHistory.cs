using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Views;

/// <summary>All that a model may know of a meter. Only <see cref="AsOf"/> makes one, and it holds nothing from the future.</summary>
public sealed record MeterHistory
{
    // The week from which a gap is filled, and as much again for faults in it.
    private const int DaysToFillFrom = 14;

    internal MeterHistory(Meter meter, LocalCalendar calendar, Origin origin)
    {
        Id = meter.Id;
        Attributes = meter.Attributes;
        Site = meter.Weather;
        Calendar = calendar;
        Load = meter.KnownAt(origin.DueCutoff).Load.Before(origin.Cutoff);
        Cutoff = origin.Cutoff;
        Late = origin.Late;
    }

    public string Id { get; }

    public IReadOnlyDictionary<string, string> Attributes { get; }

    public Series Load { get; private init; }

    /// <summary>As recorded at its location, as far as that is known.</summary>
    public Weather Weather { get; internal init; }

    /// <summary>The weather that is expected beyond the records. Where it has a value, the recorded one does not count.</summary>
    public Weather Outlook { get; internal init; }

    public LocalCalendar Calendar { get; }

    /// <summary>The first step whose reading is not known yet.</summary>
    public int Cutoff { get; private init; }

    /// <summary>As <see cref="Origin.Late"/>.</summary>
    public int Late { get; private init; }

    /// <summary>The seven days up to its last reading.</summary>
    public Series LastWeek => Load.From(Load.End - (7 * Calendar.StepsPerDay));

    /// <summary>Where it is: by its attributes, or else by its weather's location, or else by its time zone.</summary>
    public Coordinates Place => Coordinates.In(Attributes) ?? Site?.Coordinates ?? Coordinates.Of(Calendar.Zone);

    internal ISiteWeather? Site { get; }

    /// <summary>For looking at one meter's load apart from its portfolio.</summary>
    public static MeterHistory WithoutWeather(Meter meter, LocalCalendar calendar, int cutoff) =>
        new(meter, calendar, new Origin(cutoff, cutoff, cutoff));

    /// <summary>A training history as it stood at an earlier cut-off.</summary>
    public MeterHistory Before(int cutoff) =>
        this with
        {
            Load = Load.Before(cutoff),
            Weather = Weather.Before(cutoff),
            Cutoff = Math.Min(cutoff, Cutoff),
        };

    /// <summary>The same history with other readings, such as cleaned ones. They are cut at the cut-off too.</summary>
    public MeterHistory With(Series load) => this with { Load = load.Before(Cutoff) };

    /// <summary>A training history with its own readings and weather in another order.</summary>
    public MeterHistory Rearranged(Func<Series, Series> load, Func<Series, Series> weather) =>
        With(load(Load)) with
        {
            Weather = Weather.Of(measure => weather(Weather[measure])),
            Outlook = Weather.Of(measure => weather(Outlook[measure])),
        };

    /// <summary>The same readings at the cut-off that was due, so that the late ones are a gap.</summary>
    public MeterHistory AtDueCutoff() => this with { Cutoff = Cutoff + Late, Late = 0 };

    /// <summary>The first step that a model with so many <see cref="Contract.IFittedModel.HistoryDays"/> can need.</summary>
    public int WindowStart(int? days) =>
        days is null || Load.Before(Load.End - (days.Value * Calendar.StepsPerDay)) is not { IsEmpty: false } older
            ? Load.First
            : older.End - (DaysToFillFrom * Calendar.StepsPerDay);

    /// <summary>A training history as it stood at an earlier origin, but for its weather.</summary>
    internal MeterHistory At(Origin origin) =>
        this with
        {
            Load = Load.Before(origin.Cutoff),
            Cutoff = origin.Cutoff,
            Late = origin.Late,
        };

    /// <summary>The weather that a model should use. In a gap that is the usual weather, and NaN if there is none.</summary>
    public float WeatherAt(WeatherMeasure measure, int step)
    {
        float value = Outlook[measure][step];
        value = float.IsNaN(value) ? Weather[measure][step] : value;
        return float.IsNaN(value) ? UsualWeather(measure, step) : value;
    }

    /// <summary>The mean at this time of day over the last recorded week before the step.</summary>
    public float UsualWeather(WeatherMeasure measure, int step) => Climate.LastWeek(Weather[measure], Calendar, step);
}
