using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

/// <param name="Total">The portfolio's forecast for all the days.</param>
/// <param name="LevelKw">See <see cref="PeakOutlook.LevelOf"/>.</param>
/// <param name="Days">Those whose window is not over yet, the nearest first.</param>
/// <param name="ReadingsEnd">The end of the last reading that any of the forecasts knew.</param>
/// <param name="Doubts">By day, the reasons to trust its forecast less.</param>
public sealed record PeaksView(
    string Champion,
    LocalCalendar Calendar,
    MeterForecast Total,
    double? LevelKw,
    IReadOnlyList<PeakOutlook> Days,
    DateTime? ReadingsEnd,
    ILookup<LocalDate, string> Doubts
);

public sealed class PeakForecasts(Database database, MeterStore meters, TimeProvider clock)
{
    /// <summary>The days ahead that the champion has forecast. Null if there is no champion of days, or no summary of the readings.</summary>
    public async Task<PeaksView?> AheadAsync(Caller caller, Guid programmeId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Programme programme = await db.GetAsync<Programme>(programmeId, cancellation);
        if (
            await db.DaysAheadAsync(programme.PortfolioId, cancellation) is not { ChampionId: { } championId } live
            || await meters.DigestAsync(caller, programme.PortfolioId, cancellation) is not var (digest, calendar)
        )
        {
            return null;
        }

        DateTime now = clock.GetUtcNow().UtcDateTime;
        ProgrammeRules rules = programme.ReadTerms().Rules;
        double? level = PeakOutlook.LevelOf(new Series(digest.First, digest.TotalKwh), rules, calendar);
        int StepAt(DateTime time) => calendar.Grid.StepAt(Instant.FromDateTimeUtc(time));

        IQueryable<IssuedForecast> standing = await db.NotWithdrawnAsync(programme.PortfolioId, now, cancellation);

        // Where spans overlap, a day goes to the latest origin, and of its forecasts to the latest.
        List<IssuedForecast> ahead = await standing
            .Where(forecast => forecast.DeploymentId == live.Id && forecast.End > now)
            .OrderBy(forecast => forecast.Origin)
            .ThenBy(forecast => forecast.Number)
            .ToListAsync(cancellation);
        SortedDictionary<LocalDate, IssuedForecast> byDay = [];
        foreach (IssuedForecast forecast in ahead.Where(each => ForecastFacts.Load(each.Facts).Grid == calendar.Grid))
        {
            int first = Math.Max(StepAt(forecast.Origin), StepAt(now));
            foreach (LocalDate day in new DateInterval(calendar[first].Date, calendar[StepAt(forecast.End) - 1].Date))
            {
                byDay[day] = forecast;
            }
        }

        IssuedForecast[] forecasts = [.. byDay.Values.Distinct()];
        MeterForecast total = await TotalAsync(db, forecasts, cancellation);
        IEnumerable<PeakOutlook?> days = byDay
            .Keys.Select(day => WindowDay.On(day, rules.Window, calendar))
            .Where(day => day.Window.End > StepAt(now))
            .Select(day => PeakOutlook.Of(day, total.Values, total.Quantiles, level));
        return new PeaksView(
            (await db.GetAsync<ModelVersion>(championId, cancellation)).Name,
            calendar,
            total,
            level,
            [.. days.OfType<PeakOutlook>()],
            forecasts.Max(forecast => (DateTime?)forecast.ReadingsEnd),
            byDay
                .SelectMany(day => DoubtsOf(day.Value, championId), (day, doubt) => (Day: day.Key, doubt))
                .ToLookup(each => each.Day, each => each.doubt)
        );
    }

    private static IEnumerable<string> DoubtsOf(IssuedForecast forecast, Guid championId)
    {
        var facts = ForecastFacts.Load(forecast.Facts);
        if (forecast.VersionId != championId)
        {
            yield return "A former champion forecast it.";
        }

        if (2 * facts.Fallbacks.Sum(kind => kind.Meters) > facts.Meters)
        {
            yield return "Most meters fell back to a simple rule.";
        }
        else if (facts.Weather == WeatherSource.Usual)
        {
            yield return facts.WeatherIssuedAt is null ? "It had no weather forecast." : "Its weather forecast had gaps.";
        }
    }

    private static async Task<MeterForecast> TotalAsync(PlatformDb db, IssuedForecast[] forecasts, CancellationToken cancellation)
    {
        List<MeterForecast> days = [];
        foreach (IssuedForecast forecast in forecasts)
        {
            days.Add((await db.ReadForecastBlockAsync(forecast.Id, position: 0, cancellation))[0].Forecast);
        }

        int quantiles = days.Min(day => (int?)day.Quantiles.Count) ?? 0;
        return new MeterForecast(
            Meter.TotalId,
            Series.Overlay(days.Select(day => day.Values)),
            [.. Enumerable.Range(0, quantiles).Select(level => Series.Overlay(days.Select(day => day.Quantiles[level])))],
            []
        );
    }
}
