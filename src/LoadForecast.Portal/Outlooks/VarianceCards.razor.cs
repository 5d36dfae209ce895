using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Portal.Charts;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public partial class VarianceCards
{
    private MonthScore[] _scores = [];
    private PastMonth[] _past = [];
    private BarData? _variance;
    private BarData? _pastChart;

    /// <summary>Of the past months. Null for the whole book.</summary>
    [Parameter]
    public string? Segment { get; set; }

    protected override string? Choice => Segment;

    private int MonthsInBand => _scores.Count(month => month.IsInBand80);

    private double KwhAboveExpected => _scores.Sum(month => month.ActualKwh - month.Kwh.Mean);

    protected override void Draw()
    {
        _scores = View.Issued.ReadScores();
        _past = [.. Outlook.Past.Where(month => month.Segment == Segment)];
        _variance = OutlookCharts.Variance(_scores);
        _pastChart = OutlookCharts.Past(_past);
    }
}
