using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Contract;

public sealed record ForecastRequest(MeterHistory Meter, Origin Origin, ModelState State)
{
    /// <summary>An explanation asks again as if every day of the span were of this kind, to see what difference it makes.</summary>
    public DayKind? AssumedDay { get; init; }

    /// <summary>Shared with its copies.</summary>
    public Workings Workings { get; } = new();

    /// <summary>The kind of day to forecast at a step of the span.</summary>
    public DayKind DayAt(int step) => AssumedDay ?? Meter.Calendar[step].Kind;
}

/// <summary>What a model carries for one meter from one origin to the next, such as a filter's state. It is saved between scorings.</summary>
public sealed class ModelState
{
    /// <summary>The step after the last one that <see cref="Values"/> takes into account.</summary>
    public int Through { get; set; }

    public double[] Values { get; set; } = [];
}
