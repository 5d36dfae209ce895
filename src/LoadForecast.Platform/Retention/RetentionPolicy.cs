using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Retention;

/// <summary>For how many days a portfolio keeps each kind of thing. Null is for ever.</summary>
public sealed class RetentionPolicy : TenantOwned
{
    public const int FewestDays = 7;
    public const int MostDays = 3650;

    public required Guid PortfolioId { get; init; }

    /// <summary>With their reports and the versions that they fitted.</summary>
    public int? RunDays { get; set; }

    /// <summary>Counted from the end of a forecast's span.</summary>
    public int? ForecastDays { get; set; }

    public int? ArtifactDays { get; set; }

    public DateTime? NextPruningAt { get; set; }

    public Stamp Stamp =>
        Stamp.Of(
            new
            {
                RunDays,
                ForecastDays,
                ArtifactDays,
            }
        );

    public string InWords() => $"runs {Kept(RunDays)}, forecasts {Kept(ForecastDays)} and artifacts {Kept(ArtifactDays)}";

    private static string Kept(int? days) => days is null ? "for ever" : $"{days} days";
}
