using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Platform.Readings;

/// <summary>A meter in the channel that its portfolio forecasts.</summary>
public sealed class StoredMeter(
    MeterReadings sent,
    Register readings,
    Plausibility plausibility,
    IReadOnlyDictionary<string, string> attributes
)
{
    /// <summary>With its readings as they were sent.</summary>
    public Meter Meter { get; } = new(sent.Id, readings.Kwh) { Attributes = attributes };

    /// <summary>As scores and rankings see it: without what is held back.</summary>
    public Meter Cleaned => field ??= plausibility.Apply(Meter).InHindsight();

    /// <summary>The same with its net load, whichever channel is forecast. Null if nothing that was sent tells of export.</summary>
    public Meter? Net =>
        field ??=
            readings.Channel == Channel.Net ? Cleaned
            : sent.Registers.Any(register => register.Channel == Channel.Export) || readings.Kwh.Range().Lowest < 0
                ? Cleaned with
                {
                    Load = sent.Whole(Channel.Net).Kwh.Where(Cleaned.Load).Map((_, kwh) => ErrorCode.Is(kwh) ? float.NaN : kwh),
                }
            : null;

    public MeterQuality Quality => field ??= MeterQuality.Of(readings, plausibility.Grid, Cleaned.Holds);
}
