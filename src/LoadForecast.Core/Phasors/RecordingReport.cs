namespace LoadForecast.Core.Phasors;

/// <summary>What was found in a recording, and what is kept of it to draw.</summary>
/// <param name="Window">In samples.</param>
/// <param name="Missing">The share of all values.</param>
/// <param name="Events">By their start.</param>
/// <param name="Kept">The samples that each <see cref="ChannelTrace"/> holds, in order. Of a short recording, all.</param>
public sealed record RecordingReport(
    IReadOnlyList<PhasorChannel> Channels,
    RecordingTiming Timing,
    int Window,
    double Missing,
    IReadOnlyList<GridEvent> Events,
    IReadOnlyList<RadiusPoint> Radii,
    IReadOnlyList<RingMoment> Rings,
    IReadOnlyList<int> Kept
)
{
    private static readonly StoredFormat Format = new("report on a recording", "LFRR", 1);

    /// <summary>What was assumed about the files.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static RecordingReport Load(byte[] bytes) => Format.ReadJson<RecordingReport>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}

/// <summary>One draw of the eigenvalues, for the window that ends at a sample.</summary>
/// <param name="Radius">Their mean modulus over all draws.</param>
public sealed record RingMoment(int Sample, double Radius, float[] Real, float[] Imaginary);
