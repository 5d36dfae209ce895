using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Forecasts;

/// <summary>A live forecast, as it was issued. It never changes: newer data for the same origin gives another.</summary>
public sealed class IssuedForecast : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required Guid DeploymentId { get; init; }

    /// <summary>Rises with each forecast of its deployment.</summary>
    public required int Number { get; init; }

    public required Guid VersionId { get; init; }

    public required int DataVersion { get; init; }

    public required DateTime Origin { get; init; }

    public required DateTime End { get; init; }

    /// <summary>Where the readings that it used end, for most meters.</summary>
    public required DateTime ReadingsEnd { get; init; }

    public required DateTime IssuedAt { get; init; }

    public required ForecastReason Reason { get; init; }

    [MaxLength(256)]
    public required string IssuedBy { get; init; }

    /// <summary>A <see cref="ForecastFacts"/>.</summary>
    public required byte[] Facts { get; init; }

    /// <summary>Whether it was made after its span had begun. It still used no reading from after its cut-off.</summary>
    public bool IsLate => IssuedAt > Origin;
}

public enum WeatherSource
{
    /// <summary>The model reads no weather, or there is too little for it to use.</summary>
    None,
    Forecast,

    /// <summary>Recorded weather reached over the span.</summary>
    Uploaded,

    /// <summary>The climate stood in, for some of the span or at some location.</summary>
    Usual,
}

/// <param name="FirstMeters">The first id in each <see cref="ForecastBlock"/> of meters.</param>
/// <param name="Celsius">The temperature that was assumed at each step, as the mean of the locations.</param>
public sealed record ForecastFacts(
    TimeGrid Grid,
    int Meters,
    IReadOnlyList<string> FirstMeters,
    WeatherSource Weather,
    DateTime? WeatherIssuedAt,
    float[] Celsius,
    IReadOnlyList<FallbackSummary> Fallbacks,
    IReadOnlyList<string> Warnings
)
{
    private static readonly StoredFormat Format = new("description of a forecast", "LFFF", 2);

    /// <summary>Which weather went into it. Version 1 does not say.</summary>
    public WeatherUse? WeatherUse { get; init; }

    /// <summary>How much of the total rests on joiners and silent meters. Version 1 does not say.</summary>
    public CustomerCount? Customers { get; init; }

    /// <summary>That of the <see cref="Quality.EventHours"/> that it left out.</summary>
    public string? EventsChecksum { get; init; }

    public static ForecastFacts Load(byte[] bytes) => Format.ReadJson<ForecastFacts>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    /// <summary>The block that has the meter, if any has.</summary>
    public int PositionOf(string meterId) => FirstMeters.Count(first => string.CompareOrdinal(first, meterId) <= 0);
}
