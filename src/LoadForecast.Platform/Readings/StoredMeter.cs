using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Platform.Readings;

/// <summary>A meter as it was sent.</summary>
/// <param name="Readings">In the channel that its portfolio forecasts.</param>
public sealed record SentMeter(MeterReadings All, Register Readings, Meter Meter)
{
    /// <summary>The same with its net load, whichever channel is forecast. Null if nothing that was sent tells of export.</summary>
    /// <param name="cleaned">Without what is held back.</param>
    public Meter? Net(Meter cleaned) =>
        Readings.Channel == Channel.Net ? cleaned
        : All.Registers.Any(register => register.Channel == Channel.Export) || Readings.Kwh.Range().Lowest < 0
            ? cleaned with
            {
                Load = All.Whole(Channel.Net).Kwh.Where(cleaned.Load).Map((_, kwh) => ErrorCode.Is(kwh) ? float.NaN : kwh),
            }
        : null;
}

/// <summary>A meter with its whole history, in the channel that its portfolio forecasts.</summary>
public sealed class StoredMeter(SentMeter sent, Plausibility plausibility)
{
    /// <summary>With its readings as they were sent.</summary>
    public Meter Meter => sent.Meter;

    /// <summary>As scores and rankings see it: without what is held back.</summary>
    public Meter Cleaned => field ??= plausibility.Apply(Meter).InHindsight();

    /// <summary>As <see cref="SentMeter.Net"/>.</summary>
    public Meter? Net => field ??= sent.Net(Cleaned);

    public MeterQuality Quality => field ??= MeterQuality.Of(sent.Readings, plausibility.Grid, Cleaned.Holds);
}
