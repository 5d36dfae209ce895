using LoadForecast.Core.Numerics;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Reports;

public partial class IntervalCalibration
{
    private static readonly double[] Levels = [.. QuantileLevels.All.Select(level => Math.Round(100 * level))];

    private XyData Chart() =>
        new(
            "Quantile, %",
            "Miss in points",
            [
                .. State.Charted.Select(entry => new XySeries(
                    entry.Name,
                    State.ColourOf(entry),
                    [.. Levels.Zip(State.AnalysisOf(entry).BelowQuantiles, (level, below) => new XyPoint(level, below - level))],
                    XyStyle.LineAndDots
                )),
                new XySeries("Perfect", Look.ActualColour, [.. Levels.Select(level => new XyPoint(level, 0))], XyStyle.Dashed),
            ]
        );
}
