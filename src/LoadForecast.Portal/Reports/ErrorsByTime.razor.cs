using System.Globalization;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;

namespace LoadForecast.Portal.Reports;

public partial class ErrorsByTime
{
    private XyData ByTimeOfDay() =>
        new($"Local time in {Report.View.Portfolio.TimeZone}", Measure.Heading, [.. State.Charted.Select(Line)])
        {
            XScale = XScale.Clock,
        };

    private XySeries Line(ScoredEntry entry) =>
        new(
            entry.Name,
            State.ColourOf(entry),
            [
                .. State
                    .AnalysisOf(entry)
                    .Errors.ByTimeOfDay.Select(slot => new XyPoint(
                        TimeSpan.Parse(slot.Name, CultureInfo.InvariantCulture).TotalHours,
                        ValueOf(slot) ?? double.NaN
                    )),
            ]
        );
}
