using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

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
    public const int MostMetersNamed = 15;

    private static readonly StoredFormat Format = new("portfolio summary", "LFPS", 2);

    /// <summary>Version 1 has none.</summary>
    public CustomerBook? Customers { get; init; }

    /// <summary>Empty if no meter has shown solar panels, and in version 1.</summary>
    public IReadOnlyList<MonthOfSolar> Solar { get; init; } = [];

    /// <param name="leastComplete">With their readings as they were sent.</param>
    public static PortfolioDigest Of(
        LoadSums sums,
        IEnumerable<Meter> leastComplete,
        IReadOnlyDictionary<FindingKind, int> metersByFinding,
        Series celsius,
        LocalCalendar calendar,
        DateInterval days
    )
    {
        (int first, int end) = StepRange.Of(days, calendar);
        StepRange[] steps = [.. days.Select(day => StepRange.Of(new DateInterval(day, day), calendar))];
        float[] ByDay(LoadSums of) => [.. steps.Select(day => (float)of.Completeness(day))];
        MeterCompleteness Own(Meter meter)
        {
            var tally = new LoadTally(calendar);
            tally.AddSent(meter, meter.Load);
            return new MeterCompleteness(meter.Id, (double)meter.Load.CountMeasured() / meter.Load.Length, ByDay(tally.Sums()));
        }

        return new PortfolioDigest(
            first,
            sums.Kwh.ValuesBetween(first, end),
            [.. sums.Reporting.ValuesBetween(first, end).Select(meters => meters > 0 ? (int)meters : 0)],
            celsius.ValuesBetween(first, end),
            ByDay(sums),
            [.. leastComplete.Select(Own).OrderBy(meter => meter.Overall)],
            metersByFinding
        );
    }

    public static PortfolioDigest Load(byte[] bytes) => Format.ReadJson<PortfolioDigest>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}

/// <param name="Days">NaN before the meter's first reading and after its last, when none is expected.</param>
public sealed record MeterCompleteness(string MeterId, double Overall, float[] Days);
