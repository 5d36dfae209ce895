namespace LoadForecast.Core.Metering;

// The numbers are stored.
[Flags]
public enum Remarks : byte
{
    None = 0,
    Estimated = 1,

    /// <summary>Its file had it twice.</summary>
    Duplicate = 2,

    /// <summary>Its file had another value for it too, and the later line was kept.</summary>
    Conflict = 4,

    /// <summary>A cumulative register fell in this interval, which therefore has no value.</summary>
    Reset = 8,
}

/// <summary>What a file says of a reading beside its value.</summary>
/// <param name="RevisedAt">When the sender last changed it, in seconds since 1970 on the sender's clock. 0 if unknown.</param>
public readonly record struct Mark(Remarks Remarks, uint RevisedAt)
{
    /// <summary>Revision times decide where both have one. Otherwise what comes later wins.</summary>
    public bool Supersedes(Mark earlier) => RevisedAt == 0 || RevisedAt >= earlier.RevisedAt;
}

/// <summary>Steps in a row with the same mark. Most readings have none, so marks are kept as spans.</summary>
public readonly record struct MarkedSpan(int First, int End, Mark Mark);
