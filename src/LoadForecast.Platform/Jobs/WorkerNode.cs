using System.ComponentModel.DataAnnotations;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Jobs;

/// <summary>A worker's process, for as long as it runs. One that has died is kept for a day, so that an admin sees it.</summary>
public sealed class WorkerNode
{
    public const int LongestName = 100;

    public Guid Id { get; init; } = Ids.New();

    [MaxLength(LongestName)]
    public required string Name { get; init; }

    /// <summary><c>cpu</c> or <c>cuda:N</c>.</summary>
    [MaxLength(20)]
    public required string Device { get; init; }

    public required int TrainingSlots { get; init; }

    public required DateTime StartedAt { get; init; }

    public DateTime HeartbeatAt { get; set; }

    public bool HasGpu => Device != "cpu";

    /// <summary>How many of a queue's jobs it works on at once.</summary>
    public int SlotsOn(string queue) =>
        queue switch
        {
            JobQueues.Training or JobQueues.DataParts or JobQueues.AnalysisParts or JobQueues.LiveParts => TrainingSlots,
            JobQueues.GpuTraining => HasGpu ? 1 : 0,

            // These mostly wait for other servers. One tenant gets at most a quarter of the slots.
            JobQueues.Feeds or JobQueues.Deliveries => 4 * ConnectionScheduler.MostAtOnce,
            _ => 1,
        };
}
