using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public partial class VolumeCard
{
    private ChartData? _chart;

    /// <summary>Null for the whole book.</summary>
    [Parameter]
    public string? Segment { get; set; }

    [Parameter]
    public PeriodKind By { get; set; }

    protected override string? Choice => Segment;

    protected override void Draw() => _chart = OutlookCharts.Energy(Outlook, Segment, View.Issued.ReadScores());
}
