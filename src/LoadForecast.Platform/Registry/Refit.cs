using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Registry;

public enum RefitState
{
    Training,

    // Only a challenger passes through these two.
    OnTrial,
    Won,

    Promoted,
    Lost,
    Withdrawn,
    Failed,
}

/// <summary>A version's recipe fitted again on all the data to date, to be champion or to challenge it. A deployment has one open at most.</summary>
public sealed class Refit : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required Guid DeploymentId { get; init; }

    public required bool IsChallenger { get; init; }

    public required int SourceNumber { get; init; }

    /// <summary>A copy of the source's, which may be deleted with its run meanwhile.</summary>
    public required byte[] Recipe { get; init; }

    public required byte[] Backtest { get; init; }

    public required int DataVersion { get; init; }

    [MaxLength(Core.Time.HolidayRegion.LongestCode)]
    public required string? HolidayRegion { get; init; }

    /// <summary>It learns from no reading after this time.</summary>
    public required DateTime Until { get; init; }

    public RefitState State { get; set; }

    /// <summary>Once it is fitted.</summary>
    public Guid? VersionId { get; set; }

    /// <summary>The days of a challenger's trial. It is judged when the readings reach the last.</summary>
    public DateOnly? TrialFrom { get; set; }

    public DateOnly? TrialTo { get; set; }

    /// <summary>A <see cref="Evaluation.Monitoring.Trial"/>, once it has been judged.</summary>
    public byte[]? Trial { get; set; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public bool IsOpen => State is RefitState.Training or RefitState.OnTrial or RefitState.Won;

    public Job NewJob(JobKind kind, int shard = 0) =>
        new()
        {
            Kind = kind,
            SubjectId = Id,
            ChainId = Id,
            Stage = kind - JobKind.Group,
            Shard = shard,
            CreatedAt = CreatedAt,
        };
}

public static class RefitQueries
{
    public static IQueryable<Refit> Open(this IQueryable<Refit> refits) =>
        refits.Where(refit =>
            refit.State == RefitState.Training || refit.State == RefitState.OnTrial || refit.State == RefitState.Won
        );
}
