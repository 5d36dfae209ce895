using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Tests.Quality;

public class QualityTests
{
    [Fact]
    public void Each_planted_fault_is_found_where_it_was_put()
    {
        float[] kwh = Ordinary(1000);
        var marks = new Mark[kwh.Length];
        kwh.AsSpan(10, 3).Fill(float.NaN);
        kwh.AsSpan(20, 2).Fill(float.NaN);
        kwh.AsSpan(100, 24).Fill(0.7f);
        kwh.AsSpan(200, 23).Clear();
        kwh.AsSpan(300, 30).Clear();
        (kwh[400], kwh[410], kwh[420]) = (30, 900, -0.2f);
        (kwh[500], kwh[501], kwh[600]) = (4294967.295f, 2147483.647f, 16777.215f);
        (marks[10], marks[30], marks[40], marks[50]) = (
            new(Remarks.Reset, 0),
            new(Remarks.Duplicate | Remarks.Estimated, 0),
            new(Remarks.Conflict, 0),
            new(Remarks.Estimated, 7)
        );

        var quality = MeterQuality.Of(Register.Of(Channel.Import, "", 0, kwh, marks), new TimeGrid(60));

        Assert.Equal(0.995, quality.Completeness);
        Assert.Equal(
            [
                new(FindingKind.Gaps, 5, 2, 10),
                new(FindingKind.Duplicates, 1, 1, 30),
                new(FindingKind.Conflicts, 1, 1, 40),
                new(FindingKind.FlatLines, 24, 1, 100),
                new(FindingKind.ZeroRuns, 30, 1, 300),
                new(FindingKind.Spikes, 2, 2, 400),
                new(FindingKind.Negatives, 1, 1, 420),
                new(FindingKind.Resets, 1, 1, 10),
                new(FindingKind.ErrorCodes, 3, 2, 500),
                new(FindingKind.Estimated, 2, 2, 30),
                new Finding(FindingKind.Cleaned, 5, 4, 400),
            ],
            quality.Findings
        );
    }

    private static float[] Ordinary(int length) => [.. Enumerable.Range(0, length).Select(step => 0.1f + (step % 24 / 20f))];
}
