namespace LoadForecast.Platform.Jobs;

/// <summary>Asks a worker to claim a job. It may arrive twice, or late, without harm.</summary>
public sealed record JobMessage(Guid TenantId, Guid JobId);

/// <summary>Each queue has slots of its own, so imports and scoring never wait behind training.</summary>
public static class JobQueues
{
    public const string Data = "loadforecast-data",
        Training = "loadforecast-training",
        Scoring = "loadforecast-scoring",
        Analysis = "loadforecast-analysis";

    public static string For(JobKind kind) =>
        kind switch
        {
            JobKind.Fit => Training,
            JobKind.Join or JobKind.Score => Scoring,
            JobKind.Summarise or JobKind.StudyGrouping => Analysis,
            _ => Data,
        };
}
