using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Forecasts;

public partial class ForecastHeadline(TimeProvider clock)
{
    [Parameter, EditorRequired]
    public required LiveState State { get; set; }

    [Parameter, EditorRequired]
    public required ForecastView View { get; set; }

    private IssuedForecast Forecast => View.Line.Forecast;

    private IssuedSeries Total => View.Totals[0];

    private string Title
    {
        get
        {
            string zone = State.Portfolio.TimeZone;
            string span = ForecastWords.Span(View.Line, zone);
            bool isTomorrow =
                Texts.LocalDay(Forecast.Origin, zone) == Texts.LocalDay(clock.GetUtcNow().UtcDateTime, zone).AddDays(1);
            return isTomorrow && View.Line.Horizon == Horizon.Day && View.Line.Status == ForecastStatus.Current
                ? $"Tomorrow, {span}"
                : span;
        }
    }

    private string? AgainstLastWeek
    {
        get
        {
            double usual = ForecastWords.Kwh(Total.Baseline);
            if (usual is not > 0)
            {
                return null;
            }

            double change = (ForecastWords.Kwh(Total.Forecast.Values) / usual) - 1;
            string side = change < 0 ? "below" : "above";
            return Math.Abs(change) < 0.0005
                ? ", as in the last week"
                : $", {Texts.Percent(Math.Abs(change), 1)} {side} the last week's mean";
        }
    }

    private IEnumerable<string> Warnings =>
        new[]
        {
            ForecastWords.Fallback(View),
            Forecast.IsLate ? "It was issued after its time had begun. It used no reading from that time." : null,
            View.Facts.WeatherUse is { FromClimate: [_, ..] } ? ForecastWords.Weather(View.Facts, State) : null,
        }
            .OfType<string>()
            .Concat(ForecastWords.Caveats(View.Line))
            .Concat(View.Facts.Warnings);

    private string File(string name) => $"forecasts/{Forecast.Id}/files/{name}";
}
