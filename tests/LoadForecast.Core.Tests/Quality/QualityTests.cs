using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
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
                new Finding(FindingKind.Cleaned, 3, 2, 500),
            ],
            quality.Findings
        );
    }

    [Fact]
    public void A_spike_is_cleaned_and_a_new_level_is_not()
    {
        float[] kwh = Ordinary(200);
        kwh[100] = 5000;
        kwh.AsSpan(150).Fill(4000);

        Meter cleaned = Cleaning.Apply(new Meter("a", new Series(0, kwh)));

        Assert.Equal([100, 150, 151, 152], Enumerable.Range(0, 200).Where(step => float.IsNaN(cleaned.Load[step])));
        Assert.Equal((4, 5000), (cleaned.Cleaned, kwh[100]));
        Assert.Contains("4 readings of 1 meter", Cleaning.Summary([cleaned]));
    }

    [Fact]
    public void Cleaning_never_looks_ahead()
    {
        var random = new Random(1);
        var load = new Series(
            0,
            [
                .. Ordinary(300)
                    .Select((kwh, step) => step > 50 && random.Next(6) == 0 ? kwh * MathF.Pow(1000, random.Next(1, 3)) : kwh),
            ]
        );
        Meter whole = Cleaning.Apply(new Meter("a", load));

        Assert.InRange(whole.Cleaned, 1, 100);
        Assert.All(Enumerable.Range(1, 300), cutoff =>
            Assert.Equal(
                whole.Load.Before(cutoff).Measured(),
                Cleaning.Apply(new Meter("a", load.Before(cutoff))).Load.Measured()
            )
        );
    }

    private static float[] Ordinary(int length) => [.. Enumerable.Range(0, length).Select(step => 0.1f + (step % 24 / 20f))];
}
