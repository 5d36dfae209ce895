using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Meteorology;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class WeatherApi
{
    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/portfolios/{id:guid}/weather", GetAsync).WithSummary("List its weather locations, and what is missing");

    private static async Task<PortfolioWeather> GetAsync(Guid id, Call call, WeatherStore store)
    {
        WeatherView view = await store.GetAsync(call.Caller, id, call.Token);
        return new PortfolioWeather([.. view.Locations.Select(place => Of(place, view.Grid))], view.Missing);
    }

    private static WeatherLocation Of(LocationSummary place, TimeGrid grid)
    {
        WeatherSpan? SpanOf(Weather weather) =>
            WeatherExtent.Of(weather, grid) is { } extent
                ? new WeatherSpan(extent.Measures, extent.From.ToDateTimeUtc(), extent.Until.ToDateTimeUtc())
                : null;
        return new WeatherLocation(
            place.Location.Name,
            place.Location.Coordinates?.Latitude,
            place.Location.Coordinates?.Longitude,
            place.Meters,
            SpanOf(place.Location.Recorded),
            SpanOf(place.Forecast),
            place.Location.Issues.Count,
            place.NewestIssue?.ToDateTimeUtc()
        );
    }

    internal sealed record PortfolioWeather(IReadOnlyList<WeatherLocation> Locations, IReadOnlyList<MissingWeather> Missing);

    internal sealed record WeatherLocation(
        string Name,
        double? Latitude,
        double? Longitude,
        int Meters,
        WeatherSpan? Records,
        WeatherSpan? Forecast,
        int Issues,
        DateTime? NewestIssue
    );

    internal sealed record WeatherSpan(IReadOnlyList<WeatherMeasure> Measures, DateTime From, DateTime Until);
}
