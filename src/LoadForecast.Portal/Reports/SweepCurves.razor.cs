using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Reports;

public partial class SweepCurves
{
    // Values that span more than this factor would crowd together on a plain axis.
    private const double WidestPlainSpan = 30;

    private double ScoreOf(ScoredEntry entry) => State.Score.Of(State.ScoresOf(entry)) ?? double.NaN;

    private XyData Curve(Sweep sweep, (string Value, ScoredEntry Entry)[] steps)
    {
        XyPoint[] points = [.. steps.Select(step => new XyPoint(Sweep.NumberIn(step.Value)!.Value, ScoreOf(step.Entry)))];
        string colour = State.ColourOf(steps.MinBy(step => step.Entry.Entry.Position).Entry);
        return new XyData(
            ModelWords.Option(sweep.Option.Name),
            State.Score.TitleAndUnit,
            [new XySeries(sweep.Common.Title, colour, points, XyStyle.LineAndDots)]
        )
        {
            XScale =
                points[0].X > 0 && points[^1].X > WidestPlainSpan * points[0].X ? XScale.Log
                : sweep.Option.Type == OptionType.Integer ? XScale.Whole
                : XScale.Number,
        };
    }

    private BarData Bars(Sweep sweep, (string Value, ScoredEntry Entry)[] steps) =>
        new(
            State.Score.TitleAndUnit,
            [.. steps.Select(step => ModelWords.Value(sweep.Option.Name, step.Value))],
            [
                new BarSeries(
                    State.Score.TitleAndUnit,
                    Look.BrandColour,
                    [.. steps.Select(step => ChartData.OrGap(ScoreOf(step.Entry)))]
                ),
            ]
        )
        {
            CategoryTitle = ModelWords.Option(sweep.Option.Name),
            CategoryColours = [.. steps.Select(step => State.ColourOf(step.Entry))],
        };
}
