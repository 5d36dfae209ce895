using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Forecasts;

/// <summary>
/// The <see cref="Forecasting.Predictions.ForecastState"/> that a version had after an origin, in a file under this row's id.
/// Its latest three are kept, so that today and tomorrow can each be forecast again without being learnt from twice.
/// </summary>
public sealed class KeptState : Stageable
{
    public required Guid VersionId { get; init; }

    public required DateTime Origin { get; init; }

    /// <summary>Null for that of the totals. Release 0.1.0 kept all the meters in that one.</summary>
    public int? Partition { get; init; }
}
