using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Forecasts;

/// <summary>Whether an issued forecast is still the one to go by.</summary>
public enum ForecastStatus
{
    Current,

    /// <summary>A later one has the same origin.</summary>
    Superseded,

    /// <summary>Forecasting was stopped, its champion was rolled back, or an import that it used was undone.</summary>
    Withdrawn,

    /// <summary>Its span is over.</summary>
    Past,
}

public static class ForecastStatusQueries
{
    /// <summary>A portfolio's forecasts but for the withdrawn ones. One whose span is over is history, which nothing withdraws.</summary>
    public static async Task<IQueryable<IssuedForecast>> NotWithdrawnAsync(
        this PlatformDb db,
        Guid portfolioId,
        DateTime now,
        CancellationToken cancellation
    )
    {
        List<Deployment> live = await db
            .Deployments.AsNoTracking()
            .Where(each => each.PortfolioId == portfolioId && each.ChampionId != null)
            .ToListAsync(cancellation);

        // A roll-back forgets the champion that it replaces.
        Guid[] champions = [.. live.SelectMany(each => each.FormerChampionIds.Append(each.ChampionId!.Value))];
        return db.IssuedForecasts.Where(forecast =>
            forecast.PortfolioId == portfolioId
            && (
                forecast.End <= now
                || (
                    champions.Contains(forecast.VersionId)
                    && !db.DataVersions.Any(data =>
                        data.PortfolioId == portfolioId
                        && data.Number <= forecast.DataVersion
                        && data.UndoneBy > forecast.DataVersion
                    )
                )
            )
        );
    }

    internal static async Task<ForecastStatus> StatusOfAsync(
        this IQueryable<IssuedForecast> notWithdrawn,
        IssuedForecast forecast,
        DateTime now,
        CancellationToken cancellation
    )
    {
        List<int> numbers = await notWithdrawn
            .Where(other => other.DeploymentId == forecast.DeploymentId && other.Origin == forecast.Origin)
            .Select(other => other.Number)
            .ToListAsync(cancellation);
        return !numbers.Contains(forecast.Number) ? ForecastStatus.Withdrawn
            : numbers.Max() > forecast.Number ? ForecastStatus.Superseded
            : forecast.End <= now ? ForecastStatus.Past
            : ForecastStatus.Current;
    }
}
