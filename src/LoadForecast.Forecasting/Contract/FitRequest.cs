using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Contract;

/// <param name="Meters">The group that shares this model. All have the same cut-off.</param>
/// <param name="Seed">This group's own seed.</param>
public sealed record FitRequest(IReadOnlyList<MeterHistory> Meters, ForecastSpec Spec, ModelOptions Options, int Seed, Work Work)
{
    /// <summary>What was known at each origin of the latest training days, on which errors are measured.</summary>
    public IReadOnlyList<AsOf> Holdout { get; init; } = [];

    /// <summary>Whether the model may meet readings that are later than the spec's delay, and so should learn those leads too.</summary>
    public bool ServesLateReadings { get; init; } = true;

    /// <summary>This group's part of all the entry's training, for a family that plans to a budget.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Whether the meters are only a sample of those that the model will serve.</summary>
    public bool IsSample { get; init; }

    /// <summary>Whether the load is smooth, if an ensemble has settled that for all its members.</summary>
    public bool? IsSmooth { get; init; }

    public LocalCalendar Calendar => Meters[0].Calendar;
}
