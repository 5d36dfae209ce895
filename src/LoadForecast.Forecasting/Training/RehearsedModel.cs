using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Forecasting.Training;

/// <summary>A model fitted on all the training data, and a record of how one like it did on the validation days.</summary>
public sealed record RehearsedModel(IFittedModel Model, Rehearsal Rehearsal)
{
    /// <summary>
    /// A model's errors on its own training data flatter it, so an understudy that has not seen the validation days forecasts them.
    /// The model itself does if the options ask to save the time. With too little data for an understudy, there is no rehearsal.
    /// </summary>
    public static RehearsedModel Of(FitRequest request, Func<FitRequest, IFittedModel> fit)
    {
        FitRequest? earlier = Understudy(request);
        IFittedModel[] models = request
            .Work.Part(0, 0.95)
            .Map<FitRequest, IFittedModel>(earlier is null ? [request] : [request, earlier], (each, work) =>
                fit(each with { Work = work })
            );
        return new RehearsedModel(
            models[0],
            earlier is null && !IsQuick(request)
                ? Rehearsal.None
                : Rehearsal.Of(models[^1], request with { Work = request.Work.Part(0.95, 1) })
        );
    }

    /// <summary>The request as it stood before the validation days, or null if no second model is to be fitted.</summary>
    public static FitRequest? Understudy(FitRequest request)
    {
        if (request.Validation is not [var first, ..] || IsQuick(request))
        {
            return null;
        }

        MeterHistory[] meters =
        [
            .. request
                .Meters.Select(meter => meter.Before(first.Cutoff, first.Cutoff))
                .Where(meter => Screening.Obstacle(meter) is null),
        ];
        return meters.Length == 0 ? null : request with { Meters = meters, Validation = [] };
    }

    public static bool IsQuick(FitRequest request) =>
        request.Options.Choice<IntervalMethod>(CommonOptions.Intervals) == IntervalMethod.Quick;
}
