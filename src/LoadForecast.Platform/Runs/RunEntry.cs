using System.ComponentModel.DataAnnotations;
using System.Text.Json;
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

    /// <summary>The name that its saved grouping had, if it uses one. A copy of the groups is in a file under the entry's id.</summary>
    [MaxLength(Groupings.SavedGrouping.LongestName)]
    public string? SavedGrouping { get; init; }

    /// <summary>The seconds of one core that its training was expected to take.</summary>
    public required double ExpectedTraining { get; init; }

    public required double ExpectedScoring { get; init; }

    /// <summary>How far earlier runs had scaled those two from the model's own figures.</summary>
    public required double Pace { get; init; }

    /// <summary>Once its first fit is trained, and with any refits once it is scored. Summed over the shards, however many ran side by side.</summary>
    public double? TrainingSeconds { get; set; }

    /// <summary>The meters on which its RMSE is below that of every other scored entry.</summary>
    public int MetersWon { get; set; }

    /// <summary>An <see cref="EntryReport"/>, once it is scored.</summary>
    public byte[]? Report { get; set; }

    public EntryRequest ReadRequest() =>
        new(Model, JsonSerializer.Deserialize<Dictionary<string, string>>(Settings)!) { SavedGrouping = SavedGrouping };

    /// <summary>Jobs are sent oldest first, so a millisecond per position keeps a run's entries in their order.</summary>
    public Job NewJob(Run run, JobKind kind, int round = 0, int shard = 0) =>
        new()
        {
            Kind = kind,
            SubjectId = Id,
            ChainId = Id,
            Stage = kind - JobKind.Group,
            Round = round,
            Shard = shard,
            CreatedAt = run.CreatedAt.AddMilliseconds(Position),
        };
}
