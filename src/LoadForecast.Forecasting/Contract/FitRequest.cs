using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Contract;

/// <param name="Meters">The group that shares this model. All have the same cut-off.</param>
/// <param name="Seed">This group's own seed.</param>
public sealed record FitRequest(IReadOnlyList<MeterHistory> Meters, ForecastTask Task, ModelOptions Options, int Seed, Work Work)
{
    /// <summary>The origins of the latest training days, on which errors are measured.</summary>
    public IReadOnlyList<Origin> Validation { get; init; } = [];

    /// <summary>This group's part of all the entry's training, for a family that plans to a budget.</summary>
    public double Share { get; init; } = 1;

    public LocalCalendar Calendar => Meters[0].Calendar;
}
