using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using NodaTime;

namespace LoadForecast.Evaluation.Backtests;

/// <summary>The local days of a backtest. Training runs up to the test period, and both ends of that are included.</summary>
public sealed record Split(LocalDate TrainFrom, LocalDate TestFrom, LocalDate TestTo)
{
    private const int MostDefaultTestDays = 364;

    public int TrainingDays => Period.DaysBetween(TrainFrom, TestFrom);

    public int TestDays => Period.DaysBetween(TestFrom, TestTo) + 1;

    /// <summary>
    /// Checks the dates that are given against the days that have data, and chooses the rest.
    /// The default test period is the last fifth, in whole weeks so that every weekday counts alike, and at most a year.
    /// </summary>
    public static Split Choose(
        LocalDate firstDay,
        LocalDate lastDay,
        LocalDate? trainFrom = null,
        LocalDate? testFrom = null,
        LocalDate? testTo = null,
        Horizon horizon = default
    )
    {
        string data = $"the readings run from {firstDay:uuuu-MM-dd} to {lastDay:uuuu-MM-dd}";
        if (firstDay == lastDay)
        {
            throw new InputException(
                $"A backtest needs a day to train on and a day to test, but all readings are from {firstDay:uuuu-MM-dd}. Supply more days."
            );
        }

        foreach (LocalDate day in new[] { testFrom, testTo }.OfType<LocalDate>().Where(day => day < firstDay || day > lastDay))
        {
            throw new InputException(
                $"The test period reaches {day:uuuu-MM-dd}, outside the data: {data}. Choose test dates in that range."
            );
        }

        LocalDate start = LocalDate.Max(trainFrom ?? firstDay, firstDay);
        LocalDate end = testTo ?? lastDay;
        int fifth = Math.Clamp((Period.DaysBetween(start, end) + 1) / 5, 1, MostDefaultTestDays);
        LocalDate test = testFrom ?? end.PlusDays(1 - (fifth < 7 ? fifth : fifth - (fifth % 7)));
        if (horizon.IsLong && test <= end)
        {
            test = StartOfMonths(test, isChosen: testFrom is not null, start, end, horizon);
        }

        if (test > end)
        {
            throw new InputException(
                $"The test period would start on {test:uuuu-MM-dd}, after its end on {end:uuuu-MM-dd}. Swap the dates."
            );
        }

        return test > start
            ? new Split(start, test, end)
            : throw new InputException(
                $"Training from {start:uuuu-MM-dd} leaves no day before the test period starts on {test:uuuu-MM-dd} ({data}). Start the test later or training earlier."
            );
    }

    public override string ToString() =>
        $"train {TrainFrom:uuuu-MM-dd} to {TestFrom.PlusDays(-1):uuuu-MM-dd} ({Wording.Count(TrainingDays, "day")}), "
        + $"test {TestFrom:uuuu-MM-dd} to {TestTo:uuuu-MM-dd} ({Wording.Count(TestDays, "day")})";

    // A test of months starts with one. The default goes back to do so, unless that would take most of the training.
    private static LocalDate StartOfMonths(LocalDate test, bool isChosen, LocalDate start, LocalDate end, Horizon horizon)
    {
        LocalDate earlier = new(test.Year, horizon == Horizon.Year ? 1 : test.Month, 1);
        LocalDate later = earlier == test ? test : earlier.PlusMonths(horizon == Horizon.Year ? 12 : 1);
        return !isChosen && 2 * Period.DaysBetween(start, earlier) >= Period.DaysBetween(start, test) ? earlier
            : later <= end ? later
            : throw new InputException(
                $"No {horizon} starts from {test:uuuu-MM-dd} to {end:uuuu-MM-dd}, so there is nothing to forecast. Start the test on the first day of a {horizon}."
            );
    }
}
