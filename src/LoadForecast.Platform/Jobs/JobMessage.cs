namespace LoadForecast.Platform.Jobs;

/// <summary>Asks a worker to claim a job. It may arrive twice, or late, without harm.</summary>
public sealed record JobMessage(Guid TenantId, Guid JobId);

/// <summary>Each queue has slots of its own, so imports and scoring never wait behind training, nor live forecasts behind a backtest.</summary>
public static class JobQueues
{
    public const string Data = "loadforecast-data",
        Training = "loadforecast-training",
        Scoring = "loadforecast-scoring",
        Live = "loadforecast-live",
        Analysis = "loadforecast-analysis";

    public static string For(JobKind kind) =>
        kind switch
        {
            JobKind.Fit => Training,
            JobKind.Join or JobKind.Score or JobKind.Trial => Scoring,
            JobKind.Forecast or JobKind.Review => Live,
            JobKind.Summarise or JobKind.StudyGrouping or JobKind.Prune => Analysis,
            JobKind.RankCandidates or JobKind.SelectCustomers or JobKind.MeasureEvent => Analysis,
            JobKind.FindGridEvents => Analysis,
            _ => Data,
        };
}
