using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Modelling;

/// <summary>A fitted model. It never changes, and several threads may use it at once.</summary>
public interface IFittedModel
{
    /// <summary>Enough to fill a network's batches, and few enough to keep in memory.</summary>
    const int RequestsPerCall = 256;

    /// <summary>The loss after each epoch, for models that train in epochs.</summary>
    IReadOnlyList<EpochLoss> LearningCurve => [];

    /// <summary>What a user should know of this fit, such as inputs that it had to do without. Whole sentences.</summary>
    IReadOnlyList<string> Notes => [];

    /// <summary>
    /// One prediction per request. Requests come together only for speed: each is answered from its own history and state.
    /// They are for one meter and in time order. The model may not have been fitted on that meter.
    /// </summary>
    IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests);

    /// <summary>The memory cells as the model forecasts each step of a span that lies before the history's cut-off, if it has any.</summary>
    CellStates? CellStates(MeterHistory meter, int first, int end) => null;

    void Save(BinaryWriter writer);
}

public sealed record ForecastRequest(MeterHistory Meter, Origin Origin, ModelState State)
{
    /// <summary>The kind of day that is forecast. An explanation asks again with another, to see what difference it makes.</summary>
    public DayKind Day { get; init; } = Meter.Calendar[Origin.Start].Kind;
}

/// <param name="Values">kWh for each step of the origin's span. NaN hands that step to the fallback.</param>
/// <param name="Quantiles">If the model has them, a row like <paramref name="Values"/> for each of <see cref="QuantileLevels.All"/>.</param>
public sealed record Prediction(float[] Values, float[][]? Quantiles = null)
{
    public static Prediction ForEachStep(Origin origin, Func<int, float> forecast) =>
        new([.. Enumerable.Range(origin.Start, origin.Length).Select(forecast)]);

    /// <summary>Lays a day's forecasts by slot onto its steps, of which a clock change makes more or fewer.</summary>
    /// <param name="rows">The forecasts, then any quantiles.</param>
    public static Prediction FromSlots(Origin origin, LocalCalendar calendar, params float[][] rows) =>
        FromRows([.. rows.Select(row => ForEachStep(origin, step => row[calendar[step].Slot]).Values)]);

    /// <param name="rows">The forecasts, then any quantiles.</param>
    public static Prediction FromRows(float[][] rows) => new(rows[0], rows.Length > 1 ? rows[1..] : null);
}

/// <summary>What a model carries for one meter from one origin to the next, such as a filter's state. It is saved between scorings.</summary>
public sealed class ModelState
{
    /// <summary>The step after the last one that <see cref="Values"/> takes into account.</summary>
    public int Through { get; set; }

    public double[] Values { get; set; } = [];
}

/// <param name="Validation">Null when the model trained without a validation period.</param>
public readonly record struct EpochLoss(float Training, float? Validation);

/// <param name="Values">Indexed by step from <paramref name="First"/>, then by layer, then by unit.</param>
public sealed record CellStates(int First, float[][][] Values);
