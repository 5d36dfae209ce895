using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public partial class ScenarioCard
{
    private ChartData? _chart;

    [Parameter]
    public PeriodKind By { get; set; }

    protected override void Draw() => _chart = OutlookCharts.Scenarios(Outlook);

    /// <summary>For each period, its figures in each scenario. The base comes first.</summary>
    private IEnumerable<PeriodFigures[]> SideBySide(PeriodKind kind) =>
        Outlook
            .ScenarioNames()
            .SelectMany(name => Outlook.By(kind, scenario: name))
            .GroupBy(each => each.Period, (_, figures) => figures.ToArray());
}
