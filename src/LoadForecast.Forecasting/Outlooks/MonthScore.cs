using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Forecasting.Books;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>An outlook's month beside what came of it. The three parts add up to the actual energy less the expected.</summary>
/// <param name="WeatherKwh">What is owed to the weather being other than normal.</param>
/// <param name="CustomersKwh">What is owed to the book being larger or smaller than expected.</param>
/// <param name="RestKwh">What the same customers used differently, and the model's own error.</param>
public sealed record MonthScore(
    DateOnly FirstDay,
    Spread Kwh,
    double ActualKwh,
    double WeatherKwh,
    double CustomersKwh,
    double RestKwh,
    Spread MaxKw,
    double ActualMaxKw,
    double MeteredPercent
)
{
    /// <summary>By how much the actual energy was above the expected. Null if none was expected.</summary>
    public double? VariancePercent => Kwh.Mean == 0 ? null : Math.Round(100 * (ActualKwh - Kwh.Mean) / Math.Abs(Kwh.Mean), 2);

    public bool IsInBand80 => Kwh.P10 <= ActualKwh && ActualKwh <= Kwh.P90;

    /// <summary>For each of the outlook's months that has ended.</summary>
    /// <param name="book">As it is known now, with the outlook's segments.</param>
    public static MonthScore[] Of(Outlook outlook, Book book, Work work)
    {
        SegmentPaths[] segments = SegmentPaths.Of(
            book,
            new StepRange(book.ReadUntil, book.ReadUntil + 1),
            [],
            seed: 0,
            work.Part(0, 0.5)
        );
        DateOnly first = outlook.Past.Select(month => month.FirstDay).DefaultIfEmpty(outlook.Terms.From!.Value).Max();
        return Of(outlook, PastMonth.Of(book, segments, first, work.Part(0.5, 1)));
    }

    /// <param name="past">From the outlook's own last past month on.</param>
    public static MonthScore[] Of(Outlook outlook, IReadOnlyList<PastMonth> past) =>
        [
            .. from expected in outlook.By(PeriodKind.Month)
            join actual in past.Where(month => month.Segment is null) on expected.FirstDay equals actual.FirstDay
            let weather = actual.Kwh - actual.NormalKwh
            let customers = OwedToCustomers(outlook, past, actual.FirstDay)
            select new MonthScore(
                actual.FirstDay,
                expected.Kwh,
                actual.Kwh,
                Math.Round(weather, 3),
                Math.Round(customers, 3),
                Math.Round(actual.Kwh - expected.Kwh.Mean - weather - customers, 3),
                expected.MaxKw,
                actual.MaxKw,
                actual.MeteredPercent
            ),
        ];

    private static double OwedToCustomers(Outlook outlook, IReadOnlyList<PastMonth> past, DateOnly month)
    {
        IEnumerable<string?> segments =
            outlook.Terms.Segments == ""
                ? [null]
                : outlook.SegmentNames().Union<string?>(past.Select(each => each.Segment).OfType<string>());
        return segments.Sum(segment =>
        {
            PastMonth? On(DateOnly? day) => past.FirstOrDefault(each => (each.Segment, each.FirstDay) == (segment, day));
            PeriodFigures? expected = outlook.By(PeriodKind.Month, segment).FirstOrDefault(each => each.FirstDay == month);

            // Sizes are measured anew with each day's readings. A month that both measures know puts them on one scale.
            PastMonth? then = outlook.Past.LastOrDefault(each => each.Segment == segment);
            double scale = then is { BookKwh: > 0 } && On(then.FirstDay) is { BookKwh: > 0 } now ? then.BookKwh / now.BookKwh : 1;
            return expected is { BookKwh: > 0 }
                ? expected.Kwh.Mean * ((scale * (On(month)?.BookKwh ?? 0) / expected.BookKwh) - 1)
                : On(month)?.NormalKwh ?? 0;
        });
    }
}
