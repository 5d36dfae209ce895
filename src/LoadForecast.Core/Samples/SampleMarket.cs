using LoadForecast.Core.Market;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Samples;

/// <summary>Made-up prices and a made-up rival for a made-up portfolio.</summary>
public static class SampleMarket
{
    public const string Rival = "Synthetic spreadsheet";

    private const int WeeksRecalled = 3;
    private const double UsualPrice = 85;
    private const double UsualShortLoss = 55;
    private const double UsualLongLoss = 25;

    private static readonly LocalTime IssueTime = new(8, 0);

    /// <summary>Dear in the evening, and below zero around noon on some days. Being short loses more than being long.</summary>
    public static Prices PricesOf(LocalCalendar calendar, DateInterval days)
    {
        var random = new Random(Seeds.For(1, "prices"));
        var steps = StepRange.Of(days, calendar);
        Dictionary<LocalDate, double> sunshine = days.ToDictionary(day => day, _ => Math.Pow(random.NextDouble(), 3));
        double Bump(int step, double hour, double width) =>
            Math.Exp(-Math.Pow(((24.0 * calendar[step].Slot / calendar.StepsPerDay) - hour) / width, 2));
        Series dayAhead = new Series(steps.First, new float[steps.End - steps.First]).Map(
            (step, _) =>
                (float)
                    Math.Round(
                        UsualPrice
                            * (
                                1
                                + (0.6 * Bump(step, 18, 2))
                                - (0.3 * Bump(step, 3, 3))
                                - (1.6 * sunshine[calendar[step].Date] * Bump(step, 13, 2.5))
                                + (0.05 * random.NextNormal())
                            ),
                        2
                    )
        );
        Series Beside(double usual) =>
            dayAhead.Map((_, price) => (float)Math.Round(price - (usual * Math.Log(1 - random.NextDouble())), 2));
        return new Prices(calendar.Grid, dayAhead, Beside(UsualShortLoss), Beside(-UsualLongLoss));
    }

    /// <summary>Each morning it forecasts the next two days, each as the mean of its weekday in the last three weeks.</summary>
    public static IEnumerable<ExternalIssue> RivalOf(Dataset data, LocalDate first, Instant now)
    {
        LocalCalendar calendar = data.Calendar;
        Series total = Series.Sum(data.Meters.Select(meter => meter.Load));
        float Recalled(int step) =>
            Enumerable.Range(1, WeeksRecalled).Average(weeks => total[step - (weeks * 7 * calendar.StepsPerDay)]);
        return from day in new DateInterval(first, now.InZone(calendar.Zone).Date.PlusDays(1))
            let issuedAt = day.PlusDays(-1).At(IssueTime).InZoneLeniently(calendar.Zone).ToInstant()
            where issuedAt <= now
            let start = calendar.StartOf(day)
            select new ExternalIssue(
                issuedAt,
                calendar.Grid,
                new Series(start, [.. Enumerable.Range(start, calendar.EndOf(day.PlusDays(1)) - start).Select(Recalled)])
            );
    }
}
