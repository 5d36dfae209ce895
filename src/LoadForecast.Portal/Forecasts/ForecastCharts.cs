using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Forecasts;

/// <summary>Forecasts over a stretch of time, drawn as power.</summary>
internal sealed class ForecastCharts(ForecastStretch stretch)
{
    public ChartData Forecast(IssuedSeries issued, Series actual)
    {
        ChartBand Band(string name, int low, int high) =>
            new(name, Look.BrandColour, Kw(issued.Forecast.Quantiles[low]), Kw(issued.Forecast.Quantiles[high]));
        ChartLine[] lines =
        [
            Line("Forecast", Look.BrandColour, issued.Forecast.Values) with
            {
                Width = 2.4,
            },
            .. Split(issued.Forecast),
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

    /// <summary>Null if the model does not explain its forecasts.</summary>
    public ChartData? Drivers(MeterForecast forecast, Series celsius)
    {
        ChartLine[] lines =
        [
            Line("Calendar", Look.ColourOf(3), forecast.FromCalendar),
            Line("Weather", Look.ColourOf(4), forecast.FromWeather),
            new("Temperature", Look.NeutralColour, Width: 1.6, ChartData.ValuesOf(celsius, stretch.Steps))
            {
                IsDashed = true,
                OnSecondAxis = true,
            },
        ];
        return forecast.FromCalendar.IsEmpty ? null : Of(lines) with { SecondUnit = celsius.IsEmpty ? null : "°C" };
    }

    private ChartLine[] Split(MeterForecast forecast) =>
        forecast.HasGeneration
            ? [Line("Use", Look.ColourOf(3), forecast.Use), Line("Solar generation", Look.SolarColour, forecast.Generation)]
            : [];

    private ChartData Of(ChartLine[] lines) =>
        new(
            "kW",
            [.. stretch.Steps.Select(step => ChartData.TimeOf(stretch.ClockAt(step)))],
            [.. lines.Where(line => line.Values.Any(value => value is not null))]
        );

    private ChartLine Line(string name, string colour, Series values) => new(name, colour, Width: 1.6, Kw(values));

    private float?[] Kw(Series kwh) =>
        ChartData.ValuesOf(kwh.Map((_, energy) => energy * 60 / stretch.Grid.Minutes), stretch.Steps);
}
