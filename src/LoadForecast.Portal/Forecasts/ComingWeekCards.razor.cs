using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace LoadForecast.Portal.Forecasts;

/// <summary>The rest of today, tomorrow and the week, with the ways to get what is missing.</summary>
public partial class ComingWeekCards(LiveForecasts forecasts, NavigationManager navigation)
{
    [Parameter, EditorRequired]
    public required ComingWeek ComingWeek { get; set; }

    /// <summary>As it is in the address, so that a date is not wiped while it is being typed.</summary>
    [Parameter]
    public string? Week { get; set; }

    private ForecastStretch Tomorrow => ComingWeek.Week.Days.First();

    private Deployment? OfHours =>
        State
            .Deployments.Select(view => view.Deployment)
            .Where(live => live.ChampionId is not null)
            .MaxBy(live => (live.Horizon.Unit, live.Horizon.Count));

    // With readings that end long ago, the days to come rest on simple rules, and the model's own work lies in the past.
    private DateOnly? PastWeekToOffer =>
        ComingWeek is { RestOfToday: not null, Reaches: [.., var longest] }
        && ComingWeek.Reaches.All(reach => reach.LastServed < reach.Today)
            ? (ComingWeek.PastWeek ?? longest.First).ToDateOnly()
            : null;

    private string Limits =>
        ComingWeek.Reaches is [.., var longest]
            ? longest.First <= longest.LastServed
                ? $"From the readings that have come, a forecast can start from {Texts.Days(longest.First.ToDateOnly(), longest.LastServed.ToDateOnly())}."
                : "The readings are too old. Upload newer ones."
            : "None of them forecasts whole days.";

    private Task OrderAsync((Guid DeploymentId, LocalDate? Day)[] orders) =>
        ActAsync(async () =>
        {
            foreach ((Guid deploymentId, LocalDate? day) in orders)
            {
                await forecasts.OrderAsync(Caller, deploymentId, day, CancellationToken.None);
            }
        });
}
