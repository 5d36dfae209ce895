using LoadForecast.Core.Time;

namespace LoadForecast.Core.Readings;

/// <summary>All that a model may know of a meter. It holds no reading from the cut-off on, so no model can see the future.</summary>
public sealed class MeterHistory
{
    internal const int DaysUntilLeft = 28;

    internal MeterHistory(Meter meter, LocalCalendar calendar, Weather weather, int cutoff, int weatherEnd, int portfolioEnd)
    {
        Id = meter.Id;
        Attributes = meter.Attributes;
        Load = meter.Load.Before(cutoff);
        Weather = weather.Before(weatherEnd);
        Calendar = calendar;
        Cutoff = cutoff;
        HasLeft = !Load.IsEmpty && portfolioEnd - Load.End > DaysUntilLeft * calendar.StepsPerDay;
    }

    public string Id { get; }

    public IReadOnlyDictionary<string, string> Attributes { get; }

    public Series Load { get; }

    /// <summary>When forecasting, this reaches to the end of the span that is forecast.</summary>
    public Weather Weather { get; }

    public LocalCalendar Calendar { get; }

    /// <summary>The first step whose reading is not known yet.</summary>
    public int Cutoff { get; }

    /// <summary>Whether other meters have reported for so long without it that its customer is taken to have left.</summary>
    public bool HasLeft { get; }
}
