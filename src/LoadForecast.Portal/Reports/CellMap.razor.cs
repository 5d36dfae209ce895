using LoadForecast.Evaluation.Analysis;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Reports;

public partial class CellMap
{
    private static HeatMapData Cells(CellTrace trace, float[][] units) =>
        new(
            "Cell state",
            [.. trace.Times.Select(time => $"{time:HH:mm}")],
            [.. units.Select((_, unit) => $"Cell {unit + 1}")],
            [.. units.SelectMany(unit => unit.Select(state => ChartData.OrGap(state)))]
        )
        {
            Scale = HeatScale.Signed,
        };

    private XyData Load(ScoredEntry entry, CellTrace trace)
    {
        XyPoint[] Points(float[] kwh) =>
            [.. trace.Times.Zip(kwh, (time, value) => new XyPoint(time.ToTimeSpan().TotalHours, value))];
        return new XyData(
            "Local time",
            State.Unit,
            [
                new XySeries("Actual", Look.ActualColour, Points(trace.Actual)),
                new XySeries(entry.Name, State.ColourOf(entry), Points(trace.Forecast)),
            ]
        )
        {
            XScale = XScale.Clock,
        };
    }
}
