using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>A portfolio's total on earlier days, as far as it is known without reading a meter.</summary>
/// <param name="Actual">As the forecasts were scored, with a meter that lacks a reading at its forecast. Else the sum, where nearly all meters are in it.</param>
/// <param name="Locked">The forecasts that were locked for those days.</param>
internal sealed record PastLoad(DataVersion Data, LocalCalendar Calendar, Series Actual, Series Locked, Series Celsius)
{
    private const int Week = 7;
    private const int SimilarDaysShown = 3;
    private const double NearlyAll = 0.98;

    // A similar day from half a year ago must be this much nearer in temperature than a recent one.
    private const double DegreesPerDay = 3.0 / 180;

    public static async Task<PastLoad> ReadAsync(Desk desk, DateInterval days)
    {
        PlatformDb db = desk.Db;
        CancellationToken cancellation = desk.Cancellation;
        DataVersion data = (await db.LatestVersionAsync(desk.Portfolio.Id, cancellation))!;
        if (data is not { Readings: > 0, Grid: { } grid })
        {
            return new PastLoad(data, new LocalCalendar(data.WeatherGrid(), desk.Zone), default, default, default);
        }

        var past = new PastLoad(data, await db.ReadCalendarAsync(data, cancellation), default, default, default);
        DateTime start = desk.StartOf(days.Start);
        DateTime end = desk.StartOf(days.End.PlusDays(1));
        bool isInDays = desk.Deployment.Horizon.IsInDays;
        var scores = await (
            from forecast in past.Alike(db, db.Standing(desk.Deployment.Id))
            where isInDays && forecast.End > start && forecast.Origin < end
            join score in db.ForecastScores on forecast.Id equals score.ForecastId
            orderby forecast.Origin
            select new { forecast.Origin, score.Data }
        ).ToListAsync(cancellation);
        PortfolioDigest? digest =
            await MeterStore.DigestOfAsync(db, desk.Portfolio.Id, cancellation) is var (found, version)
            && (version.Grid, version.Channel) == (grid, data.Channel)
                ? found
                : null;
        return past with
        {
            Actual = Series.Overlay([
                digest is null ? default : WholeSum(digest, grid),
                .. scores.Select(score => new Series(
                    grid.StepAt(Instant.FromDateTimeUtc(score.Origin)),
                    LiveScore.Load(score.Data).ActualTotal
                )),
            ]),
            Locked = Series.Overlay(
                (await desk.LockedAsync(days)).Select(day => day.Forecast).Where(past.Fits).Select(forecast => forecast.Total)
            ),
            Celsius = digest is null ? default : new Series(digest.First, digest.Celsius),
        };
    }

    /// <summary>Whether it is of the load and the intervals that the portfolio has now.</summary>
    public bool Fits(DayForecast forecast) => (forecast.Grid, forecast.Channel) == (Calendar.Grid, Data.Channel);

    /// <summary>The same of issued forecasts.</summary>
    public IQueryable<IssuedForecast> Alike(PlatformDb db, IQueryable<IssuedForecast> forecasts) =>
        forecasts.Where(forecast =>
            db.DataVersions.Any(each =>
                each.PortfolioId == Data.PortfolioId
                && each.Number == forecast.DataVersion
                && each.Channel == Data.Channel
                && each.IntervalMinutes == Data.IntervalMinutes
                && each.OffsetMinutes == Data.OffsetMinutes
            )
        );

    /// <summary>Earlier days of the same kind with the nearest temperature, laid over the day by their clock times.</summary>
    public IEnumerable<SimilarDay> SimilarTo(LocalDate day, float celsius) =>
        Before(day, Actual)
            .Where(other => IsLike(other, day))
            .Select(other => (Day: other, Celsius: Of(other, Celsius).Mean()))
            .OrderBy(other =>
                (
                    float.IsNaN(celsius) ? 0
                    : float.IsNaN(other.Celsius) ? 100
                    : Math.Abs(other.Celsius - celsius)
                ) + (DegreesPerDay * Period.DaysBetween(other.Day, day))
            )
            .Take(SimilarDaysShown)
            .Select(other => new SimilarDay(other.Day, other.Celsius, Moved(other.Day, day, Actual)));

    public Series Of(LocalDate day, Series values) => values.Between(Calendar.StartOf(day), Calendar.EndOf(day));

    // The whole days of the last year, the latest first.
    public IEnumerable<LocalDate> Before(LocalDate day, Series values) =>
        Enumerable
            .Range(1, 372)
            .Select(back => day.PlusDays(-back))
            .Where(other => Of(other, values).CountMeasured() == Calendar.EndOf(other) - Calendar.StartOf(other));

    // Saturdays are a kind of their own, and holidays are like Sundays.
    public (bool IsOff, bool IsSaturday) KindOf(LocalDate day) =>
        Calendar[Calendar.StartOf(day)] is var local ? (local.IsDayOff, local is { Weekday: 5, IsHoliday: false }) : default;

    public bool IsLike(LocalDate one, LocalDate other) => KindOf(one) == KindOf(other);

    // An hour that the clocks skipped on the earlier day takes the values before it.
    public float[] Moved(LocalDate from, LocalDate to, Series values)
    {
        (int Step, float Value)[] source = [.. Of(from, values).Measured()];
        return
        [
            .. Enumerable
                .Range(Calendar.StartOf(to), Calendar.EndOf(to) - Calendar.StartOf(to))
                .Select(step => source.MinBy(each => Math.Abs(Calendar[each.Step].Slot - Calendar[step].Slot)).Value),
        ];
    }

    private static Series WholeSum(PortfolioDigest digest, TimeGrid grid)
    {
        int[] most = [.. digest.Reporting.Chunk(grid.StepsPerDay).Select(day => day.Max())];
        int[] usual = [.. most.Select((_, day) => most[Math.Max(day - Week, 0)..(day + 1)].Max())];
        return new Series(
            digest.First,
            [
                .. digest.TotalKwh.Select(
                    (kwh, at) =>
                        digest.Reporting[at] > 0 && digest.Reporting[at] >= NearlyAll * usual[at / grid.StepsPerDay]
                            ? kwh
                            : float.NaN
                ),
            ]
        );
    }
}

/// <param name="Kwh">For each interval of the day that it is similar to.</param>
public sealed record SimilarDay(LocalDate Day, float Celsius, float[] Kwh);
