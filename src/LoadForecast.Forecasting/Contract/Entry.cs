using LoadForecast.Core.Options;

namespace LoadForecast.Forecasting.Contract;

/// <summary>A model with its checked options.</summary>
public sealed record Entry(IModelFamily Family, ModelOptions Options)
{
    public ModelDescriptor Model => Family.Descriptor;

    /// <summary>Whether totals get models of their own, which reconciliation needs too.</summary>
    public bool FitsTotals => Options.IsOn(CommonOptions.ForecastOfSum) || Options.IsOn(CommonOptions.Reconcile);

    /// <summary>Whether it forecasts over paths. Those are fitted at each origin, so nothing is trained ahead.</summary>
    public bool UsesPaths(Horizon horizon) => horizon.IsLong && Model.Learns;
}
