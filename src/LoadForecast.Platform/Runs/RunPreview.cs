using LoadForecast.Evaluation.Backtests;

namespace LoadForecast.Platform.Runs;

/// <summary>What a request would do.</summary>
/// <param name="Warnings">What will not stop the run, but may disappoint.</param>
public sealed record RunPreview(Split Split, int Meters, IReadOnlyList<EntryPreview> Entries, IReadOnlyList<string> Warnings)
{
    /// <summary>If no other run is using the cores.</summary>
    public TimeSpan Time => EntryCost.Together([.. Entries.Select(entry => entry.Cost)], Environment.ProcessorCount);
}

/// <param name="Pace">See <see cref="RunEntry.Pace"/>.</param>
public sealed record EntryPreview(EntryRequest Request, EntryCost Cost, double Pace, Guid? GroupingId);
