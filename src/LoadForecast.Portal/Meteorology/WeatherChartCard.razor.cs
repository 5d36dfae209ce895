using System.Globalization;
using LoadForecast.Core.Meteorology;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Meteorology;

public partial class WeatherChartCard(NavigationManager navigation)
{
    // Without a zoom in the URL, the chart opens on the latest days.
    private const string Everything = "all";
    private const int MostIssuesOffered = 1000;

    private WeatherChart? _chart;

    [Parameter, EditorRequired]
    public required WeatherView View { get; set; }

    [Parameter]
    public string? Location { get; set; }

    [Parameter]
    public string? Measure { get; set; }

    [Parameter]
    public string? Issue { get; set; }

    [Parameter]
    public string? Zoom { get; set; }

    private WeatherMeasure[] Measures { get; set; } = [];

    private WeatherIssue[] Earlier =>
        [.. _chart!.Place.Location.Issues.Skip(1).Where((issue, age) => age < MostIssuesOffered || issue == _chart.Earlier)];

    protected override void OnParametersSet()
    {
        LocationSummary place = View.Locations.FirstOrDefault(each =>
            each.Location.Name.Equals(Location, StringComparison.OrdinalIgnoreCase)
        ) ?? View.Locations.MaxBy(each => each.Meters)!;
        Measures = [.. place.Location.Recorded.Present.Union(place.Forecast.Present).Order()];
        WeatherMeasure asked = UrlState.Choice<WeatherMeasure>(Measure);
        WeatherMeasure measure = Measures.Contains(asked) ? asked : Measures.FirstOrDefault();
        WeatherIssue? earlier = place.Location.Issues.Skip(1).FirstOrDefault(issue => KeyOf(issue) == Issue);

        // Zooming keeps the chart's data.
        if (!ReferenceEquals(_chart?.Place, place) || (_chart.Measure, _chart.Earlier) != (measure, earlier))
        {
            _chart = new WeatherChart(View, place, measure, earlier);
        }
    }

    private static string KeyOf(WeatherIssue? issue) =>
        issue?.IssuedAt.ToString("uuuuMMdd'T'HHmmssFFF'Z'", CultureInfo.InvariantCulture) ?? "";
}
