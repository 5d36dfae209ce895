using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features;

/// <summary>A meter as a model reads it for its inputs.</summary>
/// <param name="Load">The meter's readings, followed by the model's own forecasts on the way to an origin.</param>
internal sealed record LoadView(MeterHistory Meter, Series Load, Scale Scale)
{
    /// <summary>How far back <see cref="Filled"/> may look.</summary>
    public const int FillDays = 7;

    public LocalCalendar Calendar => Meter.Calendar;

    /// <summary>The scaled load. A gap is filled from earlier readings only, so that training meets gaps as forecasting does.</summary>
    public float Filled(int step)
    {
        float kwh = Load[step];
        kwh = float.IsNaN(kwh) ? Load[step - 1] : kwh;
        kwh = float.IsNaN(kwh) ? SameTime.Mean(Load, Calendar, step, step, FillDays) : kwh;
        return Scale.Encode(float.IsNaN(kwh) ? Scale.Mean : kwh);
    }
}

/// <summary>A step to forecast, or to learn from.</summary>
internal readonly record struct Target(LoadView View, int Step)
{
    /// <summary>The reading at this step, scaled.</summary>
    public float Scaled => View.Scale.Encode(View.Load[Step]);
}
