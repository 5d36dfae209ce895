using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Runs;

/// <summary>A scored entry's <see cref="Evaluation.Analysis.EntryAnalysis"/>. It never changes.</summary>
public sealed class AnalysisBlock : TenantOwned
{
    public required Guid EntryId { get; init; }

    public required byte[] Data { get; init; }
}
