using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace LoadForecast.Portal.Reports;

/// <summary>Shows a week at a time, so every interval is drawn and no peak is thinned away. The meter and the week live in the URL.</summary>
public partial class ForecastChart(RunReports reports, NavigationManager navigation)
{
    private const string WholePortfolio = "Whole portfolio";

    private (Guid Run, string? Meter, int Week, int Entries)? _loaded;
    private ChartData? _chart;
    private (string Label, ChartData Chart)? _drivers;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required RunView View { get; set; }

    /// <summary>Null for the total.</summary>
    [Parameter]
    public string? MeterId { get; set; }

    /// <summary>Counted from 1 at the start of the test period.</summary>
    [Parameter]
    public int Week { get; set; }

    private int Weeks => (View.Run.Split.TestDays + 6) / 7;

    private int ShownWeek => Math.Clamp(Week, 1, Weeks);

    private DateOnly FirstDay => View.Run.TestFrom.AddDays(7 * (ShownWeek - 1));

    private DateOnly LastDay => ShownWeek == Weeks ? View.Run.TestTo : FirstDay.AddDays(6);

    private (Guid, string?, int, int) Wanted => (View.Run.Id, MeterId, ShownWeek, View.Ranked.Count);

    protected override async Task OnParametersSetAsync()
    {
        (Guid, string?, int, int) wanted = Wanted;
        if (_loaded != wanted)
        {
            Comparison? comparison = await reports.CompareAsync(
                Caller,
                View.Run.Id,
                MeterId ?? Meter.TotalId,
                CancellationToken.None
            );
            if (wanted == Wanted)
            {
                _loaded = wanted;
                Draw(comparison);
            }
        }
    }

    private void Draw(Comparison? comparison)
    {
        (_chart, _drivers) = (null, null);
        if (comparison is null)
        {
            return;
        }

        var calendar = new LocalCalendar(
            comparison.Grid,
            TimeZones.Named(View.Portfolio.TimeZone),
            [],
            comparison.Actual.First,
            comparison.Actual.First
        );
        int first = calendar.StartOf(LocalDate.FromDateOnly(FirstDay));
        int[] steps = [.. Enumerable.Range(first, calendar.EndOf(LocalDate.FromDateOnly(LastDay)) - first)];
        float?[] Values(Series series) => [.. steps.Select(step => float.IsNaN(series[step]) ? null : (float?)series[step])];

        // A segment is there only for the entries that asked for it.
        (EntryView Entry, MeterForecast Forecast)[] shown =
        [
            .. View.Ranked.Join(
                comparison.ForecastByEntry,
                entry => entry.Id,
                pair => pair.Key,
                (entry, pair) => (entry, pair.Value)
            ),
        ];
        ChartBand Band(EntryView entry, MeterForecast forecast) =>
            new(
                $"90% band of {entry.Label}",
                Look.ColourOf(entry.Position),
                Values(forecast.Quantiles[QuantileLevels.P05]),
                Values(forecast.Quantiles[QuantileLevels.P95])
            );
        _chart = new ChartData(
            $"kWh per {comparison.Grid.Minutes} minutes",
            [.. steps.Select(step => calendar.ClockAt(step).InUtc().ToInstant().ToUnixTimeMilliseconds())],
            [
                new ChartLine("Actual", Look.ActualColour, Width: 2.2, Values(comparison.Actual)),
                .. shown.Select(each => new ChartLine(
                    each.Entry.Label,
                    Look.ColourOf(each.Entry.Position),
                    Width: 1.5,
                    Values(each.Forecast.Values)
                )),
            ],
            shown is [var best, ..] ? Band(best.Entry, best.Forecast) : null
        );
        foreach ((EntryView entry, MeterForecast forecast) in shown.Where(each => !each.Forecast.FromCalendar.IsEmpty).Take(1))
        {
            ChartLine[] parts =
            [
                new(
                    "Recent load",
                    Look.ActualColour,
                    Width: 1.5,
                    Values(forecast.Values.Map((step, _) => forecast.FromRecentLoad(step)))
                ),
                new("Calendar", Look.ColourOf(3), Width: 1.5, Values(forecast.FromCalendar)),
                new("Weather", Look.ColourOf(4), Width: 1.5, Values(forecast.FromWeather)),
            ];
            _drivers = (entry.Label, _chart with { Lines = parts, Band = null });
        }
    }

    private async Task<IEnumerable<string>> FindMetersAsync(string? text, CancellationToken cancellation) =>
        [
            WholePortfolio,
            .. await reports.FindMetersAsync(
                Caller,
                View.Run.Id,
                text is null || text == (MeterId ?? WholePortfolio) ? "" : text,
                cancellation
            ),
        ];

    private void ShowMeter(string? id) =>
        navigation.NavigateTo(navigation.GetUriWithQueryParameter("meter", id == WholePortfolio ? null : id));

    private void ShowWeek(int week) => navigation.NavigateTo(navigation.GetUriWithQueryParameter("week", week));
}
