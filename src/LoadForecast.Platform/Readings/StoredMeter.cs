using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Platform.Readings;

/// <summary>A meter in the channel that its portfolio forecasts.</summary>
public sealed class StoredMeter(string id, Register readings, TimeGrid grid, IReadOnlyDictionary<string, string> attributes)
{
    /// <summary>With its readings as they were sent.</summary>
    public Meter Meter { get; } = new(id, readings.Kwh) { Attributes = attributes };

    /// <summary>As the models see it.</summary>
    public Meter Cleaned => field ??= Cleaning.Apply(Meter);

    public MeterQuality Quality => field ??= MeterQuality.Of(readings, grid);
}
