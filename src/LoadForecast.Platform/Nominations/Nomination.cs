using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Nominations;

public enum NominationState
{
    Draft,
    Held,
    Approved,
    Locked,
}

/// <summary>A day that has been approved or locked. Until then it has no row, and follows the newest <see cref="NominationDraft"/>.</summary>
public sealed class Nomination : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required Guid DeploymentId { get; init; }

    public required DateOnly Day { get; init; }

    /// <summary>Whether it is the one that the portfolio nominates that day. A later promotion or stop does not change that.</summary>
    public required bool IsLeading { get; init; }

    /// <summary>Its <see cref="NominatedDay"/>.</summary>
    public required byte[] Data { get; set; }

    [MaxLength(256)]
    public string? ApprovedBy { get; set; }

    public DateTime? ApprovedAt { get; set; }

    /// <summary>From then on the row never changes.</summary>
    public DateTime? LockedAt { get; set; }
}

/// <summary>One forecast's figures for one day. It goes a week after that day.</summary>
public sealed class NominationDraft : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required Guid DeploymentId { get; init; }

    public required DateOnly Day { get; init; }

    public required Guid ForecastId { get; init; }

    /// <summary>Its <see cref="DayForecast"/>.</summary>
    public required byte[] Data { get; init; }
}
