using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Meteorology;

/// <summary>One measure at one location: its records, its newest forecast and perhaps an earlier one.</summary>
internal sealed class WeatherChart
{
    private const int DaysBeforeForecast = 7;
    private const int DaysWithoutForecast = 28;

    private readonly WeatherView _view;

    public WeatherChart(WeatherView view, LocationSummary place, WeatherMeasure measure, WeatherIssue? earlier)
    {
        _view = view;
        Place = place;
        Measure = measure;
        Earlier = earlier;
        Series recorded = place.Location.Recorded[measure];
        Series newest = place.Forecast[measure];
        Series before = earlier?.Values[measure] ?? default;
        Series any = Series.Overlay([recorded, newest, before]);
        int[] steps = [.. Enumerable.Range(any.First, any.Length)];
        ChartLine[] Line(string name, string colour, Series values, bool isDashed = false) =>
            values.IsEmpty
                ? []
                : [new ChartLine(name, colour, Width: 1.6, ChartData.ValuesOf(values, steps)) { IsDashed = isDashed }];
        Data = new ChartData(
            measure.Unit(),
            [.. steps.Select(TimeOf)],
            [
                .. Line("Recorded", Look.ActualColour, recorded),
                .. Line("Newest forecast", Look.BrandColour, newest),
                .. earlier is null ? [] : Line(NameOf(earlier), Look.ColourOf(1), before, isDashed: true),
            ]
        );
        Series forecast = before.IsEmpty ? newest : before;
        FirstWindow = forecast.IsEmpty
            ? new TimeWindow(TimeOf(any.End - (DaysWithoutForecast * view.Grid.StepsPerDay)), TimeOf(any.End))
            : new TimeWindow(TimeOf(forecast.First - (DaysBeforeForecast * view.Grid.StepsPerDay)), TimeOf(forecast.End));
    }

    public LocationSummary Place { get; }

    public WeatherMeasure Measure { get; }

    public WeatherIssue? Earlier { get; }

    public ChartData Data { get; }

    /// <summary>The forecast and the days before it.</summary>
    public TimeWindow FirstWindow { get; }

    public static string NameOf(LocationWeather location) => location.Name == "" ? "Whole portfolio" : location.Name;

    public string NameOf(WeatherIssue issue) => $"Issued {Texts.Clock(issue.IssuedAt.InZone(_view.Zone).LocalDateTime)}";

    private long TimeOf(int step) => ChartData.TimeOf(_view.Grid.StartOf(step).InZone(_view.Zone).LocalDateTime);
}
