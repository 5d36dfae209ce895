namespace LoadForecast.Platform.Jobs;

/// <summary>Each queue has slots of its own, so imports and scoring never wait behind training, nor live forecasts behind a backtest.</summary>
public static class JobQueues
{
    public const string Data = "loadforecast-data";
    public const string Training = "loadforecast-training";
    public const string GpuTraining = "loadforecast-gpu-training";
    public const string Scoring = "loadforecast-scoring";
    public const string Live = "loadforecast-live";
    public const string Analysis = "loadforecast-analysis";
    public const string Feeds = "loadforecast-feeds";
    public const string Deliveries = "loadforecast-deliveries";

    /// <summary>The partitions' parts of the jobs on three of those queues.</summary>
    public const string DataParts = "loadforecast-data-parts",
        AnalysisParts = "loadforecast-analysis-parts",
        LiveParts = "loadforecast-live-parts";

    public static IReadOnlyList<string> All { get; } =
    [Data, DataParts, Analysis, AnalysisParts, Training, GpuTraining, Scoring, Live, LiveParts, Feeds, Deliveries];

    public static string For(JobKind kind, bool isNeural, bool isPart, IEnumerable<WorkerNode> alive) =>
        kind switch
        {
            JobKind.Fit when isNeural && alive.Any(worker => worker.HasGpu) => GpuTraining,
            JobKind.Fit => Training,
            JobKind.Join or JobKind.Score or JobKind.Trial => Scoring,
            JobKind.Forecast or JobKind.Review => isPart ? LiveParts : Live,
            JobKind.Summarise or JobKind.Compact => isPart ? AnalysisParts : Analysis,
            JobKind.StudyGrouping or JobKind.Prune => Analysis,
            JobKind.RankCandidates or JobKind.SelectCustomers or JobKind.MeasureEvent => Analysis,
            JobKind.FindGridEvents => Analysis,
            JobKind.Collect => Feeds,
            JobKind.Deliver => Deliveries,
            JobKind.MakeOutlook or JobKind.ScoreOutlooks => Scoring,
            _ => isPart ? DataParts : Data,
        };
}
