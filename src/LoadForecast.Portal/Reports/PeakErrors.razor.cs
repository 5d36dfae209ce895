using LoadForecast.Evaluation.Scoring;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Reports;

public partial class PeakErrors
{
    private static readonly ScoreKind[] Kinds = [ScoreKind.PeakSize, ScoreKind.PeakTime];

    private double Kw(double kwh) => kwh * 60 / Report.Calendar.Grid.Minutes;

    private ChartData Chart() =>
        new(
            $"kW of {RunWords.Load(Report.Run)}",
            [.. Focus.Analysis.Peaks.Select(peak => TimeOf(peak.Day))],
            [
                new ChartLine(
                    "Actual",
                    Look.ActualColour,
                    2.2,
                    [.. Focus.Analysis.Peaks.Select(peak => ChartData.OrGap(Kw(peak.Kwh)))]
                ),
                .. State.Charted.Select(entry => new ChartLine(
                    entry.Name,
                    State.ColourOf(entry),
                    1.5,
                    [.. entry.Analysis.Peaks.Select(peak => ChartData.OrGap(Kw(peak.ForecastKwh)))]
                )),
            ]
        )
        {
            IsDaily = true,
        };
}
