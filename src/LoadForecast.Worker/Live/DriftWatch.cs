using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>Looks for drift in the champion's scored forecasts, and raises or resolves its alert.</summary>
internal sealed class DriftWatch(Alerts alerts, PromotionSteps promotion)
{
    // A forecast that assumed weather this far from the real one was misled, which says nothing against the model.
    private const float MisleadingDegrees = 3;

    /// <param name="celsius">As recorded.</param>
    public async Task LookAsync(PlatformDb db, Deployment deployment, Series celsius)
    {
        if (deployment is not { ChampionId: { } championId, ReportedThrough: { } lastDay })
        {
            return;
        }

        ModelVersion champion = await db.GetAsync<ModelVersion>(championId, CancellationToken.None);
        DateTimeZone zone = await db.ZoneAsync(deployment.PortfolioId, CancellationToken.None);
        DateTime since = lastDay.AddDays(-Drift.DaysRemembered).ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        IQueryable<IssuedForecast> own = db.OnReportedDays(deployment, zone)
            .Where(each => each.VersionId == championId && each.Origin >= since);
        List<IssuedForecast> issued = await own.AsNoTracking().ToListAsync();
        HashSet<LocalDate> misled =
        [
            .. issued
                .Where(forecast => WasMisled(forecast, celsius))
                .Select(forecast => Instant.FromDateTimeUtc(forecast.Origin).InZone(zone).Date),
        ];
        List<Ruling> abnormal = await db
            .Rulings.Where(ruling => ruling.PortfolioId == deployment.PortfolioId && ruling.WithdrawnBy == null)
            .Where(ruling => ruling.Kind == RulingKind.Abnormal)
            .ToListAsync();
        bool Counts(LocalDate day) => !misled.Contains(day) && !abnormal.Exists(period => period.Days.Contains(day));
        LiveDay[] days = LiveDay.Of(await db.ScoresAsync(own, zone, CancellationToken.None));
        if (Drift.Find([.. days.Where(day => Counts(day.Day))], champion.ReadBacktest()!.UsualBias) is not { } drift)
        {
            await alerts.ResolveAsync(db, deployment, AlertKind.Drift);
            return;
        }

        await alerts.RaiseAsync(
            db,
            deployment,
            AlertKind.Drift,
            $"{drift} Check for a change in the customers or the data, or retrain."
        );

        // One challenger for each run of days. A drift that outlasts it gets another.
        DateTime began = drift.From.AtStartOfDayInZone(zone).ToDateTimeUtc();
        IQueryable<Refit> refits = db.Refits.Where(refit => refit.DeploymentId == deployment.Id);
        if (
            deployment.Settings.RetrainsOnDrift
            && !await refits.Open().AnyAsync()
            && !await refits.AnyAsync(refit => refit.IsChallenger && refit.CreatedAt > began)
        )
        {
            await promotion.StartRefitAsync(db, deployment, champion, isChallenger: true, AuditEntry.Automatic);
        }
    }

    private static bool WasMisled(IssuedForecast forecast, Series recorded)
    {
        var facts = ForecastFacts.Load(forecast.Facts);

        // Drift goes by a forecast's first day.
        var assumed = new Series(
            facts.Grid.StepAt(Instant.FromDateTimeUtc(forecast.Origin)),
            [.. facts.Celsius.Take(facts.Grid.StepsPerDay)]
        );
        return facts.Weather != WeatherSource.None
            && Math.Abs(assumed.Map((step, degrees) => degrees - recorded[step]).Mean()) > MisleadingDegrees;
    }
}
