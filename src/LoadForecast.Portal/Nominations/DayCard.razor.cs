using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Portfolios;

namespace LoadForecast.Portal.Nominations;

public partial class DayCard
{
    private string Standing =>
        View switch
        {
            { Row: { LockedAt: { } locked, ApprovedBy: { } who } } => $"Approved by {who}, and locked on {View.Clock(locked)}.",
            { Row.LockedAt: { } locked } => $"It locked by itself on {View.Clock(locked)}.",
            { Row: { ApprovedAt: { } at } row } => $"Approved by {row.ApprovedBy} on {View.Clock(at)}. It locks at the gate.",
            _ when !Desk.IsOpen => "Nothing has been locked for this day.",
            { Deployment.ChampionId: null } => "Forecasting is stopped, so only an approved day is locked.",
            { Nominated: null } => "A forecast is made half an hour before the gate at the latest.",
            _ => "It follows each new forecast until it is approved, and locks by itself at the gate.",
        };

    private string AddressOfForecast(Guid forecastId) =>
        $"{Addresses.Of(View.Portfolio.Id, PortfolioTab.Forecast)}?issue={forecastId}";

    private Task ForecastNowAsync() =>
        ActAsync(() => Forecasts.OrderAsync(Caller, View.Deployment.Id, View.Day, CancellationToken.None));

    private Task ReopenAsync() =>
        ActAsync(() => Editor.ReopenAsync(Caller, View.Deployment.Id, View.Day, CancellationToken.None));

    private Task ApproveAsync(Stamp seen) =>
        ActAsync(() => Editor.ApproveAsync(Caller, View.Deployment.Id, View.Day, CancellationToken.None, seen));
}
