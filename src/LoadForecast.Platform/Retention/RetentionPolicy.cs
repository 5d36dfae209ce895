using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Retention;

/// <summary>For how many days a portfolio keeps each kind of thing. Null is for ever.</summary>
public sealed class RetentionPolicy : TenantOwned
{
    public const int FewestDays = 7,
        MostDays = 3650;

    public required Guid PortfolioId { get; init; }

    /// <summary>With their reports and the versions that they fitted.</summary>
    public int? RunDays { get; set; }

    /// <summary>Counted from the end of a forecast's span.</summary>
    public int? ForecastDays { get; set; }

    public int? ArtifactDays { get; set; }

    public DateTime? NextPruningAt { get; set; }
}
