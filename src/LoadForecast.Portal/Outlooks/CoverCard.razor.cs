using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public partial class CoverCard
{
    private HedgeCover[] _cover = [];
    private ChartData? _chart;

    /// <summary>The name of a scenario.</summary>
    [Parameter, EditorRequired]
    public required string Under { get; set; }

    protected override string? Choice => Under;

    protected override void Draw() => _chart = OutlookCharts.OpenPosition(_cover = View.Cover(Under));
}
