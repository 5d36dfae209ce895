using LoadForecast.Core.Meteorology;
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

    private Series Celsius =>
        View.Facts.WeatherUse?.Measures.Contains(WeatherMeasure.Temperature) ?? View.Facts.Weather != WeatherSource.None
            ? new Series(View.First, View.Facts.Celsius)
            : default;

    // The page reloads with each change to a job, and the charts are drawn again only if one of these has changed.
    private (Guid, LiveError?, string) Wanted => (View.Line.Forecast.Id, View.Line.Score?.Meters, Id);

    private string WhyNoChart =>
        _loaded is null ? "Loading…"
        : _suggested is [] ? "This forecast has no meter with that id."
        : "No meter has exactly that id. These contain it:";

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
            var charts = new ForecastCharts(View.Stretch);
            _shown = found is var (issued, actual)
                ? (issued, charts.Forecast(issued, actual), charts.Drivers(issued.Forecast, Celsius))
                : null;
        }
    }

    private static string Signed(Series part)
    {
        double kwh = ForecastWords.Kwh(part);
        string sign = kwh switch
        {
            < 0 => "−",
            > 0 => "+",
            _ => "",
        };
        return $"{sign}{Texts.Amount(Math.Abs(kwh))} kWh";
    }

    private static double RecentLoadKwh(IssuedSeries issued) =>
        ForecastWords.Kwh(issued.Forecast.Values.Map((step, _) => issued.Forecast.FromRecentLoad(step)));

    private IEnumerable<string> FallbackNotes(IssuedSeries issued) =>
        Id == Meter.TotalId
            ? View.Facts.Fallbacks.Select(summary => $"It {summary}")
            : issued.Forecast.Fallbacks.Select(span => $"It fell back to {span.InWords()}.").Distinct();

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
