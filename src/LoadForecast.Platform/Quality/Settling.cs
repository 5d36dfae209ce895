using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using NodaTime;

namespace LoadForecast.Platform.Quality;

/// <summary>Which readings count as settled.</summary>
public static class Settling
{
    // Most late readings and corrections have come by then.
    private const int DaysOpen = 28;

    /// <summary>The months before this one are settled.</summary>
    public static UtcMonth MonthOf(MeterBook book)
    {
        int last = book.Grid.StepAt(LocalDate.FromDateOnly(book.Version.LastDay!.Value).AtMidnight().InUtc().ToInstant());
        return UtcMonth.Of(Math.Min(last, book.Rulings.ReceivedBy ?? last) - (DaysOpen * book.Grid.StepsPerDay), book.Grid);
    }

    /// <summary>The first step that must be read to go on from a month. An acceptance is only recognised with all its readings.</summary>
    public static int ReadFrom(MeterBook book, UtcMonth month)
    {
        int until = month.FirstStep(book.Grid);
        return book
            .Rulings.Accepted.Where(accepted => accepted.Range.End > until)
            .Select(accepted => accepted.Range.First)
            .Append(until - book.Grid.StepsPerDay)
            .Min();
    }
}
