using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Training;

/// <summary>A model fitted on all the training data, and a record of how one like it did on the holdout days.</summary>
public sealed record HoldoutFit(IFittedModel Model, Holdout Holdout)
{
    /// <summary>
    /// A model's errors on its own training data flatter it, so a second fit that has not seen the holdout days forecasts them.
    /// The model itself does if the options ask to save the time. With too little data for that, there is no holdout.
    /// </summary>
    public static HoldoutFit Of(FitRequest request, Func<FitRequest, IFittedModel> fit)
    {
        FitRequest? earlier = BeforeHoldout(request);
        IFittedModel[] models = request
            .Work.Part(0, 0.95)
            .Map<FitRequest, IFittedModel>(earlier is null ? [request] : [request, earlier], (each, work) =>
                fit(each with { Work = work })
            );
        return new HoldoutFit(
            models[0],
            earlier is null && !IsQuick(request)
                ? Holdout.None
                : Holdout.Of(models[^1].Forecast, request with { Work = request.Work.Part(0.95, 1) })
        );
    }

    /// <summary>The request as it stood before the holdout days, or null if no second model is to be fitted.</summary>
    public static FitRequest? BeforeHoldout(FitRequest request)
    {
        if (request.Holdout is not [var first, ..] || IsQuick(request))
        {
            return null;
        }

        MeterHistory[] meters =
        [
            .. request
                .Meters.Select(meter => meter.Before(first.Origin.Cutoff))
                .Where(meter => Screening.Obstacle(meter) is null),
        ];
        return meters.Length == 0 ? null : request with { Meters = meters, Holdout = [], ServesLateReadings = false };
    }

    public static bool IsQuick(FitRequest request) => request.Options.Get(CommonOptions.Intervals) == IntervalMethod.Quick;
}
