using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>What is wrong or odd in a meter's readings as they were sent.</summary>
/// <param name="Completeness">The share of intervals from its first reading to its last that have one.</param>
public sealed record MeterQuality(double Completeness, IReadOnlyList<Finding> Findings)
{
    private const float SpikeFactor = 10;
    private const int PeakSample = 1000;
    private const int MostAbovePeak = 22;

    /// <param name="holds">As judged within its portfolio. Without them, the meter is judged alone.</param>
    public static MeterQuality Of(Register readings, TimeGrid grid, IReadOnlyList<Hold>? holds = null)
    {
        Series load = readings.Kwh;
        Dictionary<FindingKind, (Finding Finding, int End)> found = [];
        void Note(FindingKind kind, int first, int end) =>
            found[kind] = found.TryGetValue(kind, out var so)
                ? (
                    so.Finding with
                    {
                        Count = so.Finding.Count + end - first,
                        Stretches = so.Finding.Stretches + (so.End == first ? 0 : 1),
                    },
                    end
                )
                : (new Finding(kind, end - first, 1, first), end);

        float spike = SpikeFactor * UsualPeak(load);
        int day = grid.StepsPerDay;
        for (int first = load.First, end; first < load.End; first = end)
        {
            float kwh = load[first];
            for (end = first + 1; end < load.End && load[end].Equals(kwh); end++) { }

            FindingKind? kind = kwh switch
            {
                float.NaN => FindingKind.Gaps,
                _ when ErrorCode.Is(kwh) => FindingKind.ErrorCodes,
                _ when end - first >= day => kwh == 0 ? FindingKind.ZeroRuns : FindingKind.FlatLines,
                _ when Math.Abs(kwh) > spike => FindingKind.Spikes,
                < 0 when readings.Channel != Channel.Net => FindingKind.Negatives,
                _ => null,
            };
            if (kind is not null)
            {
                Note(kind.Value, first, end);
            }
        }

        holds ??= new MeterCheck(load, annualKwh: null, grid, accepted: [], PortfolioSigns.None).Holds();
        foreach ((int step, _) in holds.Where(hold => hold.IsSuspect).SelectMany(hold => hold.Readings.Measured()))
        {
            Note(FindingKind.Cleaned, step, step + 1);
        }

        foreach (MarkedSpan span in readings.Marks)
        {
            foreach (FindingKind kind in KindsOf(span.Mark.Remarks))
            {
                Note(kind, span.First, span.End);
            }
        }

        return new MeterQuality(
            load.IsEmpty ? 0 : (double)load.CountMeasured() / load.Length,
            [.. found.Values.Select(so => so.Finding).OrderBy(finding => finding.Kind)]
        );
    }

    public int Count(FindingKind kind) => Findings.FirstOrDefault(finding => finding.Kind == kind)?.Count ?? 0;

    private static IEnumerable<FindingKind> KindsOf(Remarks remarks) =>
        new[]
        {
            (Remark: Remarks.Estimated, Kind: FindingKind.Estimated),
            (Remark: Remarks.Duplicate, Kind: FindingKind.Duplicates),
            (Remark: Remarks.Conflict, Kind: FindingKind.Conflicts),
            (Remark: Remarks.Reset, Kind: FindingKind.Resets),
        }
            .Where(pair => remarks.HasFlag(pair.Remark))
            .Select(pair => pair.Kind);

    // The 99th percentile of the readings that are not zero, from a sample. An odd stride keeps it off one time of day.
    private static float UsualPeak(Series load)
    {
        // Only the largest hundredth is kept, which spares sorting the rest.
        PriorityQueue<float, float> largest = new();
        int count = 0;
        for (int step = load.First; step < load.End; step += (load.Length / PeakSample) | 1)
        {
            if (Math.Abs(load[step]) is > 0 and var size && !ErrorCode.Is(size))
            {
                if (++count <= MostAbovePeak)
                {
                    largest.Enqueue(size, size);
                }
                else if (size > largest.Peek())
                {
                    largest.DequeueEnqueue(size, size);
                }
            }
        }

        while (largest.Count > count - (int)(0.99 * (count - 1)))
        {
            largest.Dequeue();
        }

        return count == 0 ? float.PositiveInfinity : largest.Peek();
    }
}
