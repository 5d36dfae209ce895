using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Contract;

public sealed record ForecastRequest(MeterHistory Meter, Origin Origin, ModelState State)
{
    /// <summary>The kind of day that is forecast. An explanation asks again with another, to see what difference it makes.</summary>
    public DayKind Day { get; init; } = Meter.Calendar[Origin.Start].Kind;
}

/// <summary>What a model carries for one meter from one origin to the next, such as a filter's state. It is saved between scorings.</summary>
public sealed class ModelState
{
    /// <summary>The step after the last one that <see cref="Values"/> takes into account.</summary>
    public int Through { get; set; }

    public double[] Values { get; set; } = [];
}
