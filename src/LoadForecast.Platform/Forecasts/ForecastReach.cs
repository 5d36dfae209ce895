using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Forecasts;

/// <summary>The days from which a champion can be asked to forecast.</summary>
/// <param name="First">A past day's cut-off must lie after all that the model has learnt.</param>
/// <param name="LastServed">The last day whose lead, from the readings that have come, the model has learnt.</param>
public sealed record ForecastReach(
    Deployment Deployment,
    DateTimeZone Zone,
    LocalDate Today,
    LocalDate First,
    LocalDate LastServed
)
{
    /// <summary>Today and tomorrow must be bought for, so they are forecast however old the readings are.</summary>
    public bool Allows(LocalDate day) => day >= First && (day <= LastServed || day == Today || day == Today.PlusDays(1));

    /// <summary>Judges by the rows alone how far the readings have come. The forecast's job reads them, and checks again.</summary>
    public static async Task<ForecastReach> OfAsync(
        PlatformDb db,
        Deployment deployment,
        ModelVersion champion,
        Instant now,
        CancellationToken cancellation
    )
    {
        DataVersion data = await db.LatestVersionAsync(deployment.PortfolioId, cancellation) is { Readings: > 0 } latest
            ? latest
            : throw new InputException("The portfolio has no readings. Upload some.");
        var calendar = new LocalCalendar(data.Grid!.Value, await db.ZoneAsync(deployment.PortfolioId, cancellation));
        DateOnly through = (deployment.ReviewedVersion == data.Number ? deployment.ReportedThrough : null) ?? data.LastDay!.Value;
        return Of(deployment, champion, calendar, now, calendar.EndOf(LocalDate.FromDateOnly(through)));
    }

    /// <param name="arrived">The step at which most meters' readings end.</param>
    public static ForecastReach Of(Deployment deployment, ModelVersion champion, LocalCalendar calendar, Instant now, int arrived)
    {
        ForecastSpec spec = champion.ReadRecipe().Spec;
        LocalDate today = now.InZone(calendar.Zone).Date;
        arrived = Math.Min(arrived, calendar.Grid.StepAt(now));
        bool IsServed(LocalDate day)
        {
            Origin origin = spec.Awaiting(spec.OriginAt(calendar.StartOf(day), calendar), arrived, calendar);
            return origin.DueCutoff - Math.Min(origin.Cutoff, arrived) <= ForecastSpec.LongestLatenessDays * calendar.StepsPerDay;
        }

        LocalDate last = calendar[arrived].Date;
        while (IsServed(last.PlusDays(1)))
        {
            last = last.PlusDays(1);
        }

        LocalDate unseen = Trial.FirstDay(Instant.FromDateTimeUtc(champion.TrainedUntil), spec, calendar.Zone);
        return new ForecastReach(deployment, calendar.Zone, today, LocalDate.Min(unseen, today), last);
    }

    /// <summary>Refuses a day that it does not allow, and says how else to get it.</summary>
    public async Task CheckAsync(PlatformDb db, LocalDate day, CancellationToken cancellation)
    {
        if (day < First)
        {
            throw new InputException(
                $"The champion has learnt from readings after the cut-off of {day:d MMM uuuu}, so it cannot forecast that day. Choose {First:d MMM uuuu} or later."
            );
        }

        if (!Allows(day))
        {
            throw new InputException(
                $"The champion can start a forecast on days up to {LastServed:d MMM uuuu}. For {day:d MMM uuuu}, the readings would be over {ForecastSpec.LongestLatenessDays} days later than it was trained for. {await RemedyAsync(db, day, cancellation)}"
            );
        }
    }

    private async Task<string> RemedyAsync(PlatformDb db, LocalDate day, CancellationToken cancellation)
    {
        int needed = Period.DaysBetween(LocalDate.Min(Today.PlusDays(1), LastServed), day) + 1;
        if (needed > Horizon.MostDays)
        {
            return "Choose an earlier day, or upload newer readings.";
        }

        DateTime start = Zone.AtStartOfDay(day).ToDateTimeUtc();
        DateTime end = Zone.AtStartOfDay(day.PlusDays(1)).ToDateTimeUtc();
        DateTime today = Zone.AtStartOfDay(Today).ToDateTimeUtc();
        var covering = await (
            from forecast in await db.NotWithdrawnAsync(Deployment.PortfolioId, today, cancellation)
            join live in db.Deployments on forecast.DeploymentId equals live.Id
            where live.PortfolioId == Deployment.PortfolioId && live.ChampionId != null
            where forecast.Origin <= start && forecast.End >= end
            orderby forecast.IssuedAt descending
            select new { live.Horizon, forecast.Origin }
        ).FirstOrDefaultAsync(cancellation);
        LocalDate earliest = LocalDate.Max(First, day.PlusDays(1 - Deployment.Horizon.Count));
        return covering is not null
                ? $"The {covering.Horizon} champion already covers that day: see its forecast from {Instant.FromDateTimeUtc(covering.Origin).InZone(Zone).Date:d MMM uuuu}."
            : earliest <= LastServed ? $"Start from {earliest:d MMM uuuu}, whose span covers that day."
            : $"Promote a model with a horizon of {needed}d or more, or upload newer readings.";
    }
}
