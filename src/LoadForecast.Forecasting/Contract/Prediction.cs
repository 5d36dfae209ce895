using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Contract;

/// <param name="Values">kWh for each step of the origin's span. NaN hands that step to the fallback.</param>
/// <param name="Quantiles">If the model has them, a row like <paramref name="Values"/> for each of <see cref="QuantileLevels.All"/>.</param>
public sealed record Prediction(float[] Values, float[][]? Quantiles = null)
{
    /// <summary>The forecasts, then any quantiles.</summary>
    public float[][] Rows => [Values, .. Quantiles ?? []];

    public static Prediction ForEachStep(Origin origin, Func<int, float> forecast) =>
        new([.. Enumerable.Range(origin.Start, origin.Length).Select(forecast)]);

    /// <summary>Lays a day's forecasts by slot onto its steps, of which a clock change makes more or fewer.</summary>
    /// <param name="rows">The forecasts, then any quantiles.</param>
    public static Prediction FromSlots(Origin origin, LocalCalendar calendar, params float[][] rows) =>
        FromRows([.. rows.Select(row => ForEachStep(origin, step => row[calendar[step].Slot]).Values)]);

    /// <param name="rows">The forecasts, then any quantiles.</param>
    public static Prediction FromRows(float[][] rows) => new(rows[0], rows.Length > 1 ? rows[1..] : null);
}
