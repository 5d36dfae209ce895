using System.Globalization;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;
using MudBlazor;

namespace LoadForecast.Portal.Reports;

public partial class DailyErrors
{
    private (DateOnly Day, double Error)[] Days(ScoredEntry entry) =>
        [
            .. from day in State.AnalysisOf(entry).Errors.ByDay
            let error = Measure.Of(day.Scores)
            where error is not null
            select (DateOnly.Parse(day.Name, CultureInfo.InvariantCulture), error.Value),
        ];

    private ChartData OverTime() =>
        new(
            Measure.Heading,
            [.. Days(Focus).Select(day => TimeOf(day.Day))],
            [
                .. State.Charted.Select(entry => new ChartLine(
                    entry.Name,
                    State.ColourOf(entry),
                    1.5,
                    [.. Days(entry).Select(day => ChartData.OrGap(day.Error))]
                )),
            ]
        )
        {
            IsDaily = true,
        };

    private BarData Histogram()
    {
        double[] all = [.. State.Charted.SelectMany(Days).Select(day => day.Error)];
        var bins = Bins.Covering(all.Min(), all.Max());
        return new BarData(
            "Days",
            [.. Enumerable.Range(0, bins.Count).Select(bin => $"{bins.Start(bin):0.######} to {bins.Start(bin + 1):0.######}")],
            [
                .. State.Charted.Select(entry => new BarSeries(
                    entry.Name,
                    State.ColourOf(entry),
                    [.. bins.Counts(Days(entry).Select(day => day.Error)).Select(count => (float?)count)]
                )),
            ]
        )
        {
            CategoryTitle = $"The day's {Measure.Heading}",
        };
    }
}
