using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using LoadForecast.Core;
using LoadForecast.Core.Backtests;
using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Scoring;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Runs;

/// <summary>One model with its options in a run. Its jobs form a chain of their own, so its failure leaves the others' results.</summary>
public sealed class RunEntry : TenantOwned
{
    public required Guid RunId { get; init; }

    public required int Position { get; init; }

    [MaxLength(40)]
    public required string Model { get; init; }

    /// <summary>The options that the user set, as a JSON object.</summary>
    public required string Settings { get; init; }

    /// <summary>The file with its training plan, from grouping until the model is joined.</summary>
    public Guid? PlanId { get; set; }

    /// <summary>An <see cref="EntryReport"/>, once it is scored.</summary>
    public byte[]? Report { get; set; }

    public Dictionary<string, string> ReadSettings() => JsonSerializer.Deserialize<Dictionary<string, string>>(Settings)!;

    public string Label() =>
        ReadSettings() is { Count: > 0 } settings
            ? $"{Model} ({string.Join(", ", settings.Select(setting => $"{setting.Key}={setting.Value}"))})"
            : Model;

    /// <summary>Jobs are sent oldest first, so a millisecond per position keeps a run's entries in their order.</summary>
    public Job NewJob(Run run, JobKind kind, int shard = 0) =>
        new()
        {
            Kind = kind,
            SubjectId = Id,
            ChainId = Id,
            Stage = kind - JobKind.Group,
            Shard = shard,
            CreatedAt = run.CreatedAt.AddMilliseconds(Position),
        };
}

/// <summary>All that a report shows of an entry, worked out by the scoring job rather than on page load.</summary>
public sealed record EntryReport(
    Scores Meters,
    IReadOnlyList<TotalScores> Totals,
    int Groups,
    bool HadWeather,
    IReadOnlyList<FallbackSummary> Fallbacks,
    IReadOnlyList<string> Notes,
    IReadOnlyList<WeatherStress> Stress
)
{
    private static readonly StoredFormat Format = new("report", "LFER", 1);

    public static EntryReport Load(byte[] bytes) => Format.ReadJson<EntryReport>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}
