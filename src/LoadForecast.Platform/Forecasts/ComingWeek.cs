using LoadForecast.Core.Metering;
using NodaTime;

namespace LoadForecast.Platform.Forecasts;

/// <summary>What a portfolio's champions have forecast for a week, and what they could be asked for.</summary>
/// <param name="RestOfToday">Null if another week than the coming one was asked for.</param>
/// <param name="Reaches">Of the champions whose horizon is in days, the shortest first.</param>
/// <param name="PastWeek">The first day of the latest week that was forecast afterwards, if one was.</param>
public sealed record ComingWeek(
    Channel Channel,
    ForecastStretch? RestOfToday,
    ForecastStretch Week,
    IReadOnlyList<ForecastReach> Reaches,
    LocalDate? PastWeek
)
{
    public const int Days = 7;

    /// <summary>The forecasts to ask for, so that each missing day of the week that a champion can reach is covered.</summary>
    public IReadOnlyList<(Guid DeploymentId, LocalDate From, LocalDate To)> MissingOrders()
    {
        List<(Guid DeploymentId, LocalDate From, LocalDate To)> orders = [];
        foreach (LocalDate day in Week.Days.Where(day => !day.IsWhole).Select(day => day.FirstDay))
        {
            // The earliest start is the nearest to the readings.
            orders.AddRange(
                (
                    from start in new DateInterval(Week.FirstDay, day)
                    from reach in Reaches
                    let last = start.PlusDays(reach.Deployment.Horizon.Count - 1)
                    where last >= day && reach.Allows(start)
                    select (reach.Deployment.Id, start, last)
                ).Take(orders is [.., var latest] && latest.To >= day ? 0 : 1)
            );
        }

        return orders;
    }
}
