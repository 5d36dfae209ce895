using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Platform.Readings;

/// <summary>A meter in the channel that its portfolio forecasts.</summary>
public sealed class StoredMeter(
    string id,
    Register readings,
    Plausibility plausibility,
    IReadOnlyDictionary<string, string> attributes
)
{
    /// <summary>With its readings as they were sent.</summary>
    public Meter Meter { get; } = new(id, readings.Kwh) { Attributes = attributes };

    /// <summary>As scores and rankings see it: without what is held back.</summary>
    public Meter Cleaned => field ??= plausibility.Apply(Meter).InHindsight();

    public MeterQuality Quality => field ??= MeterQuality.Of(readings, plausibility.Grid, Cleaned.Holds);
}
