using LoadForecast.Core;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Reports;

public partial class LearningChart
{
    [Parameter, EditorRequired]
    public required LearningCurve Curve { get; set; }

    [Parameter, EditorRequired]
    public required string Colour { get; set; }

    [Parameter, EditorRequired]
    public required string Label { get; set; }

    [Parameter]
    public int Height { get; set; } = 280;

    private XyData Chart()
    {
        XySeries Line(string name, XyStyle style, Func<EpochLoss, float?> loss) =>
            new(
                name,
                Colour,
                [.. Curve.Epochs.Zip(Curve.Losses, (epoch, losses) => new XyPoint(epoch, loss(losses) ?? double.NaN))],
                style
            );
        XySeries[] lines =
        [
            Line("Training (solid)", XyStyle.Line, loss => loss.Training),
            Line("Validation (dashed)", XyStyle.Dashed, loss => loss.Validation),
        ];
        return new XyData(
            "Epoch or checkpoint",
            "Loss",
            Curve.Losses.Any(loss => loss.Validation is not null) ? lines : [lines[0] with { Name = "Training" }]
        )
        {
            XScale = XScale.Whole,
        };
    }
}
