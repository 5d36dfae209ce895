using LoadForecast.Core.Numerics;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Portal.Charts;

namespace LoadForecast.Portal.Reports;

public partial class ConsistencyChart
{
    private IReadOnlyList<ConsistencyPoint> Points => Focus.Analysis.Consistency;

    private string? Finding =>
        Statistics.RankCorrelation([.. Points.Select(point => (point.OutlierDays, point.Wape))]) switch
        {
            null => null,
            >= 0.3 and var r => $"Irregular meters are harder to forecast here: the rank correlation is {r:0.00}.",
            var r => $"Irregular meters are not clearly harder to forecast here: the rank correlation is {r:0.00}.",
        };

    private XyData Scatter() =>
        new(
            "Outlier days in training, %",
            ScoreKind.Wape.TitleAndUnit,
            [
                new XySeries(
                    Focus.Name,
                    State.ColourOf(Focus),
                    [.. Points.Select(point => new XyPoint(point.OutlierDays, point.Wape, point.MeterId))],
                    XyStyle.Dots
                ),
            ]
        )
        {
            StartsAtZero = true,
        };
}
