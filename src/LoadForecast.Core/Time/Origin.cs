namespace LoadForecast.Core.Time;

/// <summary>A forecast of the steps from <paramref name="Start"/> up to <paramref name="End"/>, made from readings before <paramref name="Cutoff"/>.</summary>
public readonly record struct Origin(int Start, int End, int Cutoff)
{
    public int Length => End - Start;

    /// <summary>In live use, the step from which most meters' readings have yet to arrive.</summary>
    public int? AwaitedFrom { get; init; }

    /// <summary>A reading that is missing before this step is a gap. From here on, it may still come.</summary>
    public int Arrived => Math.Min(AwaitedFrom ?? Cutoff, Cutoff);
}
