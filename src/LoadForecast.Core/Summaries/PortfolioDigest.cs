using LoadForecast.Core.Quality;

namespace LoadForecast.Core.Summaries;

/// <summary>A portfolio at a glance. Its size depends on the period, and not on the number of meters.</summary>
/// <param name="First">The step at which the arrays of intervals start. Those of days start on its day.</param>
/// <param name="TotalKwh">The sum of the cleaned readings of the meters in supply in each interval, or NaN if there are none.</param>
/// <param name="Reporting">How many meters are in that sum.</param>
/// <param name="Completeness">For each day, the share of the expected readings that came.</param>
public sealed record PortfolioDigest(
    int First,
    float[] TotalKwh,
    int[] Reporting,
    float[] Celsius,
    float[] Completeness,
    IReadOnlyList<MeterCompleteness> LeastComplete,
    IReadOnlyDictionary<FindingKind, int> MetersByFinding
)
{
    private static readonly StoredFormat Format = new("portfolio summary", "LFPS", 2);

    /// <summary>Version 1 has none.</summary>
    public CustomerBook? Customers { get; init; }

    /// <summary>Empty if no meter has shown solar panels, and in version 1.</summary>
    public IReadOnlyList<MonthOfSolar> Solar { get; init; } = [];

    public static PortfolioDigest Load(byte[] bytes) => Format.ReadJson<PortfolioDigest>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}

/// <param name="Days">NaN before the meter's first reading and after its last, when none is expected.</param>
public sealed record MeterCompleteness(string MeterId, double Overall, float[] Days);
