using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace LoadForecast.Portal.Forecasts;

public partial class OrderForm(LiveForecasts forecasts, NavigationManager navigation)
{
    private DateOnly? _day;

    [Parameter, EditorRequired]
    public required Deployment Deployment { get; set; }

    private async Task OrderAsync()
    {
        LocalDate? day = Deployment.Horizon.IsInDays && _day is { } chosen ? LocalDate.FromDateOnly(chosen) : null;
        navigation.Set(("issue", await forecasts.OrderAsync(Caller, Deployment.Id, day, CancellationToken.None)));
    }
}
