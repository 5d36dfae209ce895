using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Contract;

/// <summary>
/// A way to forecast. A family only fits one group of meters: grouping, fallbacks, online correction, intervals and totals
/// are added around it.
/// </summary>
public interface IModelFamily
{
    ModelDescriptor Descriptor { get; }

    /// <summary>Whether it learns nothing of single meters that matters, so that a sample can stand for a very large group.</summary>
    bool LearnsFromSample => false;

    /// <summary>The same request must give the same model, on any number of threads.</summary>
    IFittedModel Fit(FitRequest request);

    /// <summary>
    /// Fits, and forecasts the holdout days with a second model that has not seen them. A family that needs those
    /// forecasts for its own fit does both here, so that they are made once.
    /// </summary>
    HoldoutFit FitWithHoldout(FitRequest request) => HoldoutFit.Of(request, Fit);

    /// <summary>Roughly how long <see cref="Fit"/> takes on one core. It only tells the user what to expect.</summary>
    double FitSeconds(ModelOptions options, FitSize size) => 0;

    /// <summary>Reads what <see cref="IFittedModel.Save"/> wrote, for the options and spec that the model was fitted with.</summary>
    IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec);
}
