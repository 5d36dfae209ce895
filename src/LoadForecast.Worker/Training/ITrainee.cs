using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Training;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Worker.Training;

/// <summary>What a chain of training jobs is for: a run's entry, or a refit for live use.</summary>
internal interface ITrainee
{
    /// <summary>The same for trainees that have the same data.</summary>
    Guid DataId { get; }

    Task<TrainingData> ReadDataAsync(PlatformDb db);

    /// <summary>Reads what planning needs, and returns the planning itself, which takes long. That is given the partitions and their census.</summary>
    Task<Func<IEnumerable<Dataset>, Census, TrainingPlan>> PlannerAsync(
        PlatformDb db,
        LocalCalendar calendar,
        CancellationToken cancellation
    );

    Job NewShard(int shard);

    /// <summary>Keeps the fitted model, in the transaction that ends the last job.</summary>
    Task RegisterAsync(PlatformDb db, Fitted fitted);
}

/// <param name="Seconds">Summed over the shards.</param>
internal sealed record Fitted(TrainingPlan Plan, byte[] Artifact, double Seconds, DateTime At)
{
    private readonly string _checksum = Artifacts.ChecksumOf(Artifact);

    public async Task<ModelVersion> AddVersionAsync(PlatformDb db, Lineage lineage)
    {
        var version = new ModelVersion
        {
            PortfolioId = lineage.PortfolioId,
            Number = await db.TakeVersionNumberAsync(lineage.PortfolioId),
            EntryId = lineage.EntryId,
            RefitOf = lineage.RefitOf,
            Model = Plan.Model,
            Horizon = Plan.Spec.Horizon,
            Recipe = lineage.Recipe,
            DataVersion = lineage.DataVersion,
            TrainedUntil = Plan.Grid.StartOf(Plan.Cutoff).ToDateTimeUtc(),
            ArtifactBytes = Artifact.Length,
            ArtifactChecksum = _checksum,
            ArtifactFormat = Forecasting.Predictions.Forecaster.FormatVersion,
            CreatedBy = lineage.Author,
            CreatedAt = At,
        };
        db.ModelVersions.Add(version);
        db.AddFile(Artifact, version.Id);
        return version;
    }
}

/// <summary>Where a version comes from.</summary>
internal sealed record Lineage(
    Guid PortfolioId,
    int DataVersion,
    byte[] Recipe,
    string Author,
    Guid? EntryId = null,
    int? RefitOf = null
);
