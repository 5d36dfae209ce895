namespace LoadForecast.Worker;

public sealed class WorkerSettings
{
    /// <summary>How many shards train at once on the CPU, each on one thread. 0 means one per core.</summary>
    public int TrainingSlots { get; set; }

    /// <summary><c>auto</c>, <c>cpu</c> or <c>cuda:N</c>. A GPU is one more slot, for networks.</summary>
    public string Device { get; set; } = "auto";

    /// <summary>What the operations page calls it. Empty means the machine's name.</summary>
    public string Name { get; set; } = "";
}
