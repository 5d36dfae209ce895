using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Samples;

public sealed record PackedFile(UploadKind Kind, string Name, Func<Stream> Open, string? Rival = null);

/// <summary>A portfolio that is ready to load. It comes as files, and so goes in the way that a user's upload does.</summary>
public sealed record PackedPortfolio(string Name, string TimeZone, bool IsSynthetic, IReadOnlyList<PackedFile> Files)
{
    /// <summary>When such a portfolio must nominate the next day, until its user says otherwise.</summary>
    public static TimeOnly GateClosure { get; } = new(10, 0);

    /// <summary>An attribute by which its total is worth splitting.</summary>
    public string? SegmentedBy { get; init; }
}
