using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Nominations;

/// <param name="Kwh">What it added to each interval of the day.</param>
public sealed record AppliedOverride(Guid Id, string Reason, string Author, float[] Kwh);

/// <summary>What is bought for a day: a forecast, leant to a quantile or blended as the terms say, and then overridden.</summary>
/// <param name="Basis">What the terms made of the forecast, in words.</param>
/// <param name="KnownAt">Rivals count if they had issued by then. At the lock it is the gate, unless the forecast came later.</param>
public sealed record NominatedDay(
    DayForecast Forecast,
    string Basis,
    IReadOnlyList<AppliedOverride> Overrides,
    float[] Kwh,
    DateTime KnownAt
)
{
    private static readonly StoredFormat Format = new("nomination", "LFNO", 1);

    /// <summary>Why it is held, or was not locked as the newest sound draft.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];

    public Change? SincePrevious { get; init; }

    public Change? SinceLastWeek { get; init; }

    /// <summary>Set at the lock, like <see cref="Market"/>, so that later settings change neither it nor its file.</summary>
    public DateTime? GateAt { get; init; }

    public MarketTerms? Market { get; init; }

    [JsonIgnore]
    public Series Total => Forecast.SeriesOf(Kwh);

    [JsonIgnore]
    public double TotalKwh => DayForecast.Energy(Kwh);

    [JsonIgnore]
    public bool IsMadeAfterwards => Forecast.Source?.IssuedAt > GateAt;

    [JsonIgnore]
    public double KwhOfOverrides => Overrides.Sum(applied => DayForecast.Energy(applied.Kwh));

    /// <summary>What the quantile and the blend add to the forecast.</summary>
    [JsonIgnore]
    public double KwhOfTerms => TotalKwh - KwhOfOverrides - DayForecast.Energy(Forecast.Kwh);

    /// <summary>Of the figures that an approval signs.</summary>
    [JsonIgnore]
    public Stamp Stamp => Stamp.Of(new { Forecast.First, Kwh });

    public static NominatedDay Load(byte[] bytes) => Format.ReadJson<NominatedDay>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    /// <summary>What an override adds to the day. Null if it is not in it.</summary>
    public double? KwhOf(Guid overrideId) =>
        Overrides.FirstOrDefault(each => each.Id == overrideId) is { } applied ? DayForecast.Energy(applied.Kwh) : null;
}
