using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Forecasts;

public enum ForecastReason
{
    Asked,
    Schedule,
    Upload,
    NewChampion,

    /// <summary>It could wait no longer for files that were being imported.</summary>
    Deadline,
}

/// <summary>A request for a live forecast, and the subject of the job that makes it.</summary>
public sealed class ForecastOrder : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required Guid DeploymentId { get; init; }

    public required ForecastReason Reason { get; init; }

    /// <summary>The forecast is from the first origin at or after this time.</summary>
    public required DateTime NotBefore { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>If not, it is for the next origin, and is never refused.</summary>
    public bool NamesADay => NotBefore != CreatedAt;

    /// <summary>Whether an alert has told of its job's failure.</summary>
    public bool IsReported { get; set; }
}
