using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Forecasts;

public partial class ForecastChartCard(LiveForecasts forecasts, MeterStore meters, NavigationManager navigation)
{
    private const int MostSuggested = 12;

    private (Guid, LiveError?, string)? _loaded;
    private (IssuedSeries Issued, ChartData Chart, ChartData? Drivers)? _shown;
    private IReadOnlyList<string> _suggested = [];

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required LiveState State { get; set; }

    [Parameter, EditorRequired]
    public required ForecastView View { get; set; }

    /// <summary>Null for the total.</summary>
    [Parameter]
    public string? MeterId { get; set; }

    private string Id => MeterId is [_, ..] ? MeterId : Meter.TotalId;

    // The page reloads each second, and the charts are drawn again only if one of these has changed.
    private (Guid, LiveError?, string) Wanted => (View.Line.Forecast.Id, View.Line.Score?.Meters, Id);

    protected override async Task OnParametersSetAsync()
    {
        (Guid, LiveError?, string) wanted = Wanted;
        if (_loaded == wanted)
        {
            return;
        }

        Series actualTotal = Id == Meter.TotalId ? new Series(View.First, View.Line.Score?.ActualTotal ?? []) : default;
        (IssuedSeries Issued, Series Actual)? found = View.Totals.FirstOrDefault(total => total.Id == Id) is { } total
            ? (total, actualTotal)
            : await forecasts.MeterAsync(Caller, View, Id, CancellationToken.None);
        await SuggestAsync(found is null ? Id : "");
        if (wanted == Wanted)
        {
            _loaded = wanted;
            _shown = found is var (issued, actual) ? (issued, Chart(issued, actual), Drivers(issued.Forecast)) : null;
        }
    }

    private static string Signed(Series part)
    {
        double kwh = ForecastWords.Kwh(part);
        return $"{(kwh < 0 ? "−" : kwh > 0 ? "+" : "")}{Texts.Amount(Math.Abs(kwh))} kWh";
    }

    private ChartData Chart(IssuedSeries issued, Series actual)
    {
        ChartBand Band(string name, int low, int high) =>
            new(name, Look.BrandColour, Kw(issued.Forecast.Quantiles[low]), Kw(issued.Forecast.Quantiles[high]));
        ChartLine[] lines =
        [
            Line("Forecast", Look.BrandColour, issued.Forecast.Values) with
            {
                Width = 2.4,
            },
            Line("Actual", Look.ActualColour, actual),
            Line("Mean of the last week", Look.NeutralColour, issued.Baseline) with
            {
                IsDashed = true,
            },
        ];
        return Of(lines) with
        {
            Band = Band("90% band", QuantileLevels.P05, QuantileLevels.P95),
            InnerBand = Band("50% band", QuantileLevels.P25, QuantileLevels.P75),
        };
    }

    private ChartData? Drivers(MeterForecast forecast)
    {
        Series celsius = View.Facts.Weather == WeatherSource.None ? default : new Series(View.First, View.Facts.Celsius);
        ChartLine[] lines =
        [
            Line("Calendar", Look.ColourOf(3), forecast.FromCalendar),
            Line("Weather", Look.ColourOf(4), forecast.FromWeather),
            new("Temperature", Look.NeutralColour, Width: 1.6, ChartData.ValuesOf(celsius, View.Steps))
            {
                IsDashed = true,
                OnSecondAxis = true,
            },
        ];
        return forecast.FromCalendar.IsEmpty ? null : Of(lines) with { SecondUnit = celsius.IsEmpty ? null : "°C" };
    }

    private ChartData Of(ChartLine[] lines) =>
        new(
            "kW",
            [.. View.Steps.Select(step => ChartData.TimeOf(View.ClockAt(step)))],
            [.. lines.Where(line => line.Values.Any(value => value is not null))]
        );

    private ChartLine Line(string name, string colour, Series values) => new(name, colour, Width: 1.6, Kw(values));

    private float?[] Kw(Series kwh) =>
        ChartData.ValuesOf(kwh.Map((_, energy) => energy * 60 / View.Facts.Grid.Minutes), View.Steps);

    private async Task SuggestAsync(string? typed)
    {
        string text = typed ?? "";
        var found = await meters.ListAsync(Caller, State.Portfolio.Id, new MeterQuery(text), CancellationToken.None);
        _suggested =
        [
            .. View
                .Totals.Skip(1)
                .Select(segment => segment.Id)
                .Concat(found.Items.Select(meter => meter.MeterId))
                .Where(id => id.Contains(text, StringComparison.OrdinalIgnoreCase))
                .Take(MostSuggested),
        ];
    }
}
