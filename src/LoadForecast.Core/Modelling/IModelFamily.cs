using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Modelling;

/// <summary>
/// A way to forecast. A family only fits one group of meters: grouping, fallbacks, online correction and totals are added around it.
/// </summary>
public interface IModelFamily
{
    ModelDescriptor Descriptor { get; }

    /// <summary>Fits on the calling thread. The same request must give the same model.</summary>
    IFittedModel Fit(FitRequest request);

    /// <summary>Reads what <see cref="IFittedModel.Save"/> wrote, for the options and task that the model was fitted with.</summary>
    IFittedModel Load(BinaryReader reader, ModelOptions options, ForecastTask task);
}

/// <param name="Meters">The group that shares this model. All have the same cut-off.</param>
/// <param name="Seed">This group's own seed.</param>
public sealed record FitRequest(IReadOnlyList<MeterHistory> Meters, ForecastTask Task, ModelOptions Options, int Seed, Work Work);
