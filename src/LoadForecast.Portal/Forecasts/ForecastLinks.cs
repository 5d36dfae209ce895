using LoadForecast.Platform.Forecasts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Forecasts;

internal static class ForecastLinks
{
    /// <summary>The Forecast tab with one issued forecast in detail.</summary>
    public static string Of(this NavigationManager navigation, ForecastLine line) =>
        navigation.With(("horizon", line.Horizon), ("issue", line.Forecast.Id), ("week", null));
}
