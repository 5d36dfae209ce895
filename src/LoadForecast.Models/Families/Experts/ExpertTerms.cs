using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;

namespace LoadForecast.Models.Families.Experts;

/// <summary>Which terms the regressions have, and from which cut-offs they forecast a day.</summary>
/// <param name="Knots">Where the response to temperature may bend, in standard deviations from its mean.</param>
internal sealed record ExpertTerms(StepEncoder Encoder, float[] Knots)
{
    // Knots at shares of the training temperatures suit any climate.
    private static readonly double[] KnotShares = [0.15, 0.45, 0.65, 0.82, 0.94];

    public WeatherInputs Weather { get; } = Encoder.Inputs.Weather;

    public bool HasYear { get; } = Encoder.Inputs.HasYear;

    public int[] OtherMeasures { get; } = [.. Encoder.Inputs.Weather.Others];

    public int[] Generating { get; } = Encoder.Inputs.Generating;

    /// <summary>By how many days a cut-off may lie before the nearest that a day can have.</summary>
    public int FurthestDays =>
        (Spec.Horizon.IsInDays ? Spec.Horizon.Count - 1 : 1 + (Spec.Horizon.Count / 24))
        + (Encoder.KnowsLateReadings ? ForecastSpec.LongestLatenessDays : 0);

    private ForecastSpec Spec => Encoder.Spec;

    public static ExpertTerms Fit(FitRequest request, StepEncoder encoder)
    {
        if (encoder.Inputs.Weather is not { HasTemperature: true, Ranges: [var range, ..] })
        {
            return new ExpertTerms(encoder, []);
        }

        float[] sorted = [.. WeatherInputs.Values(request.Meters, WeatherMeasure.Temperature).Order()];
        return new ExpertTerms(
            encoder,
            [.. KnotShares.Select(share => (sorted[(int)(share * sorted.Length)] - range.Mean) / range.Spread)]
        );
    }

    /// <summary>The whole day that holds a step, from its nearest cut-off or from one some days before. For a horizon of hours, these are midnights.</summary>
    public Origin DayOf(int step, LocalCalendar calendar, int daysEarlier = 0)
    {
        int Midnight(int days) => calendar.StartOf(calendar[step].Date.PlusDays(days));
        return new Origin(
            Midnight(0),
            Midnight(1),
            Spec.Horizon.IsInDays
                ? Spec.OriginAt(Midnight(-daysEarlier), calendar).Cutoff
                : Midnight(-daysEarlier - (int)(Spec.EffectiveDelayHours / 24))
        );
    }
}
