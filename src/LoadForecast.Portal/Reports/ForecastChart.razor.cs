using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Reports;

/// <summary>Opens on the first week, where every interval can be drawn. The meter, the lead and the window live in the URL.</summary>
public partial class ForecastChart(RunReports reports, RunMeters meters)
{
    private const int MostSuggested = 12;
    private const string WholeTest = "all";

    private (RunReport, string?, Guid, int)? _loaded;
    private ChartData? _chart;
    private ChartData? _drivers;
    private IReadOnlyList<string> _suggested = [];

    [CascadingParameter]
    public required Caller Caller { get; set; }

    /// <summary>Null for the total.</summary>
    private string? MeterId => State["meter"] is [_, ..] id ? id : null;

    private TimeWindow? Window =>
        State["window"] == WholeTest
            ? null
            : TimeWindow.Parse(State["window"]) ?? new TimeWindow(TimeOf(FirstDay), TimeOf(FirstDay.AddDays(7)));

    // The first forecast reaches a later lead only that far into the test.
    private DateOnly FirstDay => Report.Run.TestFrom.AddDays(Report.Run.Horizon.IsInDays ? State.Lead : State.Lead / 24);

    private (RunReport, string?, Guid, int) Wanted => (Report, MeterId, Focus.Entry.Id, State.Lead);

    protected override async Task OnParametersSetAsync()
    {
        (RunReport, string?, Guid, int) wanted = Wanted;
        if (_loaded != wanted)
        {
            Comparison? comparison = await reports.CompareAsync(
                Caller,
                Report.Run.Id,
                MeterId ?? Meter.TotalId,
                CancellationToken.None,
                State.Lead
            );
            IReadOnlyList<string> suggested = await FindAsync(comparison is null ? MeterId : null);
            if (wanted == Wanted)
            {
                _loaded = wanted;
                _suggested = suggested;
                (_chart, _drivers) = comparison is null ? default : Draw(comparison);
            }
        }
    }

    private (ChartData?, ChartData?) Draw(Comparison comparison)
    {
        int first = Report.Calendar.StartOf(Report.Run.Split.TestFrom);
        int[] steps = [.. Enumerable.Range(first, Report.Calendar.EndOf(Report.Run.Split.TestTo) - first)];
        ChartLine Line(string name, string colour, Series values) =>
            new(name, colour, Width: 1.5, ChartData.ValuesOf(values, steps));

        // A segment is there only for the entries that asked for it.
        MeterForecast? Of(ScoredEntry entry) => comparison.ForecastByEntry.GetValueOrDefault(entry.Entry.Id);
        ChartBand? Band(string width, int low, int high) =>
            Of(Focus) is { Quantiles: [_, ..] quantiles }
                ? new ChartBand(
                    $"{width} band of {Focus.Name}",
                    State.ColourOf(Focus),
                    ChartData.ValuesOf(quantiles[low], steps),
                    ChartData.ValuesOf(quantiles[high], steps)
                )
                : null;
        var chart = new ChartData(
            State.Unit,
            [.. steps.Select(step => ChartData.TimeOf(Report.Calendar.ClockAt(step)))],
            [
                Line("Actual", Look.ActualColour, comparison.Actual) with
                {
                    Width = 2.2,
                },
                .. State
                    .Charted.Where(entry => Of(entry) is not null)
                    .Select(entry => Line(entry.Name, State.ColourOf(entry), Of(entry)!.Values)),
            ],
            Band("90%", QuantileLevels.P05, QuantileLevels.P95)
        )
        {
            InnerBand = Band("50%", QuantileLevels.P25, QuantileLevels.P75),
        };
        return (
            chart,
            Of(Focus) is { FromCalendar.IsEmpty: false } explained
                ? new ChartData(
                    State.Unit,
                    chart.Times,
                    [
                        Line("Recent load", Look.ActualColour, explained.Values.Map((step, _) => explained.FromRecentLoad(step))),
                        Line("Calendar", Look.ColourOf(3), explained.FromCalendar),
                        Line("Weather", Look.ColourOf(4), explained.FromWeather),
                    ]
                )
                : null
        );
    }

    private async Task<IReadOnlyList<string>> FindAsync(string? text)
    {
        text ??= "";
        var query = new ResultQuery(Focus.Entry.Id, text, ResultOrder.Id, Page: 1, MostSuggested);
        return
        [
            .. Focus
                .Report.Totals.Skip(1)
                .Select(segment => segment.Id)
                .Where(id => id.Contains(text, StringComparison.OrdinalIgnoreCase))
                .Take(MostSuggested),
            .. (await meters.FindAsync(Caller, Report.Run.Id, query, CancellationToken.None)).Items.Select(meter => meter.Id),
        ];
    }

    private async Task SuggestAsync(ChangeEventArgs typed) => _suggested = await FindAsync((string?)typed.Value);

    private void Zoom(TimeWindow? window) => Navigation.Set(("window", window?.ToString() ?? WholeTest));
}
