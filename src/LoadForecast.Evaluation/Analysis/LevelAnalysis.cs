using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Scoring;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>What is worked out alike for the single meters and for the portfolio's total.</summary>
/// <param name="BelowQuantiles">
/// The percentage of readings below each of <see cref="QuantileLevels.All"/>. One that equals the quantile, as an empty home's
/// zeros do, is on neither side and does not count.
/// </param>
public sealed record LevelAnalysis(ErrorsOverTime Errors, double[] BelowQuantiles)
{
    internal static LevelAnalysis Of(LocalCalendar calendar, IReadOnlyList<ScoredSeries> all, int first, int end)
    {
        double Below(int level)
        {
            var share = default(RunningMean);
            foreach (ScoredSeries series in all)
            {
                Series quantile = series.Quantiles[level];
                foreach (
                    (int step, float kwh) in series.Actual.Measured().Where(reading => reading.Value != quantile[reading.Step])
                )
                {
                    share.Add(kwh < quantile[step] ? 100 : 0);
                }
            }

            return share.Value;
        }

        return new LevelAnalysis(
            ErrorsOverTime.Of(calendar, all, first, end),
            [.. QuantileLevels.All.Select((_, level) => Below(level))]
        );
    }
}
