using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>
/// How much of a forecast, in kWh for each step, the model added for the weather and for the kind of day. The rest comes from
/// recent load: it is what the model gives for an average day of an ordinary week, in the weather of the last seven days.
/// </summary>
internal sealed record Explanation(float[] FromCalendar, float[] FromWeather)
{
    private const float WorkingShare = 5f / 7;

    private static readonly DayKind Wednesday = new(Weekday: 2);
    private static readonly DayKind Sunday = new(Weekday: 6);

    public static IEnumerable<Explanation> Of(
        IFittedModel model,
        ForecastRequest[] requests,
        IReadOnlyList<Prediction> predictions
    )
    {
        IReadOnlyList<WeatherMeasure> measures = model.Weather;
        ForecastRequest[] usual = measures is [] ? requests : [.. requests.Select(request => InUsualWeather(request, measures))];
        IReadOnlyList<Prediction> On(DayKind day) =>
            model.Forecast([.. usual.Select(request => request with { AssumedDay = day })]);
        IReadOnlyList<Prediction> asItIs = measures is [] ? predictions : model.Forecast(usual);
        IReadOnlyList<Prediction> working = On(Wednesday);
        IReadOnlyList<Prediction> off = On(Sunday);
        return predictions.Select(
            (prediction, i) =>
                new Explanation(
                    Difference(
                        asItIs[i].Values,
                        working[i].Values.Zip(off[i].Values, (work, rest) => float.Lerp(rest, work, WorkingShare))
                    ),
                    Difference(prediction.Values, asItIs[i].Values)
                )
        );
    }

    private static ForecastRequest InUsualWeather(ForecastRequest request, IReadOnlyList<WeatherMeasure> measures)
    {
        (MeterHistory meter, Origin origin, _) = request;

        // A single interval's weather acts through the hours before it too.
        Origin span = origin with { Start = Math.Min(origin.Start, origin.End - (23 * meter.Calendar.StepsPerDay / 24)) };
        Weather usual = Weather.Of(measure =>
            !measures.Contains(measure)
                ? meter.Outlook[measure]
                : Series.Overlay([
                    meter.Outlook[measure],
                    new Series(span.Start, Prediction.ForEachStep(span, step => meter.UsualWeather(measure, step)).Values),
                ])
        );
        return request with { Meter = meter with { Outlook = usual } };
    }

    private static float[] Difference(float[] with, IEnumerable<float> without) =>
        [.. with.Zip(without, (a, b) => float.IsFinite(a - b) ? a - b : 0)];
}
