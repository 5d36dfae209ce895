using LoadForecast.Core.Options;

namespace LoadForecast.Forecasting.Contract;

/// <summary>A model with its checked options.</summary>
public sealed record Entry(IModelFamily Family, ModelOptions Options)
{
    public ModelDescriptor Model => Family.Descriptor;

    /// <summary>Whether totals get models of their own, which reconciliation needs too.</summary>
    public bool FitsTotals => Options.Boolean(CommonOptions.ForecastOfSum) || Options.Boolean(CommonOptions.Reconcile);
}
