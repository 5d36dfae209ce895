using LoadForecast.Core.Quality;
using LoadForecast.Core.Summaries;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Meters;

namespace LoadForecast.Worker.Meters;

/// <summary>What one partition adds to its portfolio's summary.</summary>
/// <param name="Events">As <see cref="EventInputs.Sums"/>.</param>
/// <param name="LeastComplete">Its meters with the most gaps, each with its completeness.</param>
internal sealed record PartitionFigures(
    int Meters,
    double TotalKwh,
    int PatchyMeters,
    int SilentMeters,
    IReadOnlyList<string> Attributes,
    IReadOnlyDictionary<FindingKind, int> MetersByFinding,
    IReadOnlyDictionary<string, double> LeastComplete,
    LoadSums Load,
    CustomerSums Customers,
    IReadOnlyList<Suspicion> Suspicions,
    IReadOnlyList<MonthOfSolar> Solar,
    IReadOnlyDictionary<Guid, long> Events
);

/// <summary>The same of its settled readings. Those that were held back are in none of these, since they may yet prove real.</summary>
internal sealed record SettledFigures(
    LoadSums Load,
    IReadOnlyDictionary<string, SettledLine> Meters,
    IReadOnlyList<MonthOfSolar> Solar,
    IReadOnlyDictionary<Guid, long> Events
);

/// <param name="Remarks">Its consistency and its panels are those of all the readings that it had when they were settled.</param>
/// <param name="Inputs">As <see cref="EventInputs.SumOf"/>.</param>
internal sealed record SettledLine(MeterFigures Figures, MeterRemarks Remarks, long Inputs);
