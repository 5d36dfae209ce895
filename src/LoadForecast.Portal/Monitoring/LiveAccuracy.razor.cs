using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Registry;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Monitoring;

public partial class LiveAccuracy
{
    public static readonly int[] Periods = [7, 30, 90, 365];

    private (ChartData Error, ChartData Bias, ChartData Cover)? _charts;
    private (IReadOnlyList<LiveDay> Days, double? Wape, double? Cover) _drawn = ([], null, null);

    [Parameter, EditorRequired]
    public required MonitorView View { get; set; }

    [Parameter, EditorRequired]
    public BacktestRecord? Backtest { get; set; }

    [Parameter, EditorRequired]
    public int Days { get; set; }

    [Parameter, EditorRequired]
    public Horizon Horizon { get; set; }

    // The daily figures are those of the first lead.
    private LeadScores? Tested => Backtest?.ByLead[0];

    // The page reloads while jobs run, and the charts are drawn again only if the figures have changed.
    protected override void OnParametersSet()
    {
        if (!_drawn.Days.SequenceEqual(View.Days) || (_drawn.Wape, _drawn.Cover) != (Tested?.Total.Wape, Tested?.Meters.Cover90))
        {
            _drawn = (View.Days, Tested?.Total.Wape, Tested?.Meters.Cover90);
            _charts = (
                Chart(
                    "WAPE, %",
                    Live(day => day.Total.Wape),
                    Line(ModelWords.Baseline, Look.NeutralColour, day => day.Total.BaselineWape),
                    Level("Backtest", Tested?.Total.Wape)
                ),
                Chart("% too high", Live(day => day.Total.Bias), Level("No bias", 0)),
                Chart("% inside", Live(day => day.Meters.Cover90), Level("Backtest", Tested?.Meters.Cover90))
            );
        }
    }

    private ChartLine Live(Func<LiveDay, double?> score) => Line("Live", Look.BrandColour, score) with { Width = 2.4 };

    private ChartLine Level(string name, double? value) =>
        Line(name, Look.ActualColour, _ => value) with
        {
            IsDashed = true,
            Width = 1,
        };

    private ChartLine Line(string name, string colour, Func<LiveDay, double?> score) =>
        new(name, colour, 1.6, [.. View.Days.Select(day => (float?)score(day))]);

    private ChartData Chart(string unit, params ChartLine[] lines) =>
        new(unit, [.. View.Days.Select(day => ChartData.TimeOf(day.Day.AtMidnight()))], lines) { IsDaily = true };
}
