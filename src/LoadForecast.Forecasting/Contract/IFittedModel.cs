using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Contract;

/// <summary>A fitted model. It never changes, and several threads may use it at once.</summary>
public interface IFittedModel
{
    /// <summary>Enough to fill a network's batches, and few enough to keep in memory.</summary>
    const int RequestsPerCall = 256;

    /// <summary>The loss after each epoch, for models that train in epochs.</summary>
    IReadOnlyList<EpochLoss> LearningCurve => [];

    /// <summary>What a user should know of this fit, such as inputs that it had to do without. Whole sentences.</summary>
    IReadOnlyList<string> Notes => [];

    /// <summary>The measures of the weather that it reads.</summary>
    IReadOnlyList<WeatherMeasure> Weather => [];

    /// <summary>How many days of readings it needs. It is handed no more than those and what fills their gaps. Null for all.</summary>
    int? HistoryDays => null;

    /// <summary>
    /// One prediction per request. Requests come together only for speed: each is answered from its own history and state.
    /// They are for one meter and in time order. The model may not have been fitted on that meter.
    /// </summary>
    IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests);

    /// <summary>The memory cells as the model forecasts each step of a span that lies before the history's cut-off, if it has any.</summary>
    CellStates? CellStates(MeterHistory meter, int first, int end) => null;

    void Save(BinaryWriter writer);
}

/// <param name="Values">Indexed by step from <paramref name="First"/>, then by layer, then by unit.</param>
public sealed record CellStates(int First, float[][][] Values);
