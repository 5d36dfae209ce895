using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Features.Steps;

/// <summary>The columns that follow a step's inputs, counted from the end of its example.</summary>
internal static class StepColumns
{
    public const int Count = 9;

    public static readonly Index Slot = ^9;
    public static readonly Index Weekday = ^8;
    public static readonly Index Meter = ^7;

    /// <summary>A first forecast, which the model then corrects.</summary>
    public static readonly Index Anchor = ^6;

    /// <summary>kWh are <see cref="Offset"/> plus <see cref="Unit"/> times the scaled load.</summary>
    public static readonly Index Offset = ^5,
        Unit = ^4;

    /// <summary>The scaled load to learn, and how much it counts.</summary>
    public static readonly Index Target = ^3,
        Weight = ^2;

    /// <summary>Leads that are alike share a band: 0 for the shortest, and one more each time that the lead beyond it doubles.</summary>
    public static readonly Index LeadBand = ^1;

    public static float Kwh(ReadOnlySpan<float> example, float scaled) => example[Offset] + (example[Unit] * scaled);

    /// <summary>Makes the weights average one.</summary>
    public static void NormaliseWeights(PackedExamples examples)
    {
        double mean = Enumerable.Range(0, examples.Count).Sum(i => (double)examples[i][Weight]) / examples.Count;
        for (int i = 0; i < examples.Count; i++)
        {
            examples[i][Weight] /= (float)mean;
        }
    }

    /// <summary>Cuts values for each example into a prediction for each request.</summary>
    /// <param name="rows">The forecasts in kWh, then any quantiles.</param>
    public static Prediction[] Predictions(IReadOnlyList<ForecastRequest> requests, params float[][] rows)
    {
        List<Prediction> predictions = [];
        for (int first = 0; predictions.Count < requests.Count; first += predictions[^1].Values.Length)
        {
            predictions.Add(
                Prediction.FromRows([
                    .. rows.Select(row => row.AsSpan(first, requests[predictions.Count].Origin.Length).ToArray()),
                ])
            );
        }

        return [.. predictions];
    }
}
