using LoadForecast.Platform.Jobs;
using LoadForecast.Worker.Jobs;

namespace LoadForecast.Worker.Partitions;

/// <summary>
/// A job that works in passes. In each, parts do the work side by side, mostly one for each partition. Before the first and after
/// each, the job itself has a turn. They may all run on different workers, so they share only <see cref="PassRun"/>'s notes.
/// </summary>
internal interface IPartitionedJob
{
    /// <summary>The number of its last pass.</summary>
    int Passes { get; }

    /// <summary>Its turn after the pass that the run names, or before the first if that is 0.</summary>
    Task<Turn> LeadAsync(PassRun run);

    Task PartAsync(PassRun run, int part);
}

/// <summary>How a job's turn ends: with its result, or with a pass for parts to take.</summary>
internal abstract record Turn
{
    public static Turn Nothing { get; } = new Done(_ => Task.CompletedTask);

    public static Turn Each(int pass, IEnumerable<int> partitions) =>
        new Split(pass, [.. partitions.Select(partition => new Part(partition))]);

    public sealed record Done(JobResult Result) : Turn;

    /// <param name="IsSlight">Whether the parts are too small to be worth jobs of their own.</param>
    public sealed record Split(int Pass, IReadOnlyList<Part> Parts, bool IsSlight = false) : Turn;
}
