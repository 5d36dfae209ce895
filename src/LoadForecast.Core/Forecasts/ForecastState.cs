using LoadForecast.Core.Modelling;

namespace LoadForecast.Core.Forecasts;

/// <summary>What forecasting carries from one origin to the next. Saving it and going on later gives the same forecasts as not stopping.</summary>
public sealed class ForecastState
{
    private static readonly StoredFormat Format = new("forecast state", "LFFS", 1);

    /// <summary>The end of the last span that was forecast. The state has seen too much to serve an earlier origin.</summary>
    public int Through { get; set; } = int.MinValue;

    public Dictionary<string, MeterState> Meters { get; init; } = [];

    public static ForecastState Load(byte[] bytes) => Format.ReadJson<ForecastState>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}

public sealed class MeterState
{
    /// <summary>By group, because a meter that arrived after training can move between groups as its history grows.</summary>
    public Dictionary<int, ModelState> Models { get; init; } = [];

    public OnlineCorrection Correction { get; init; } = new();
}
