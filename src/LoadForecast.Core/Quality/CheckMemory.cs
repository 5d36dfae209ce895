using System.Runtime.InteropServices;

namespace LoadForecast.Core.Quality;

/// <summary>Where the check of one meter stood after some readings. Going on from here gives the same as never stopping.</summary>
/// <param name="State">The bytes of a <see cref="CheckState"/>.</param>
/// <param name="Holds">Later readings may release them, and lengthen the last.</param>
public sealed record CheckMemory(byte[] State, IReadOnlyList<Hold> Holds)
{
    internal static CheckMemory Of(CheckState state, IEnumerable<Hold> holds) =>
        new([.. MemoryMarshal.AsBytes([state])], [.. holds]);

    internal CheckState ReadState() => MemoryMarshal.Read<CheckState>(State);
}

/// <param name="Through">The step after the last reading that was judged.</param>
/// <param name="Run">The suspect readings that were going on there.</param>
internal readonly record struct CheckState(int Through, MeterPast Past, LevelChange Rise, LevelChange Drop, SuspectRun? Run);

internal readonly record struct SuspectRun(HoldReason Reason, int First, int End);
