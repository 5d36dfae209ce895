using LoadForecast.Evaluation.Backtests;
using NodaTime;

namespace LoadForecast.Core.Tests.Backtests;

public class SplitTests
{
    private static readonly LocalDate First = new(2013, 6, 1),
        Last = new(2013, 8, 31);

    [Theory]
    [InlineData(2, 1)]
    [InlineData(20, 4)]
    [InlineData(92, 14)]
    [InlineData(3000, 364)]
    public void By_default_the_last_fifth_is_tested_in_whole_weeks(int days, int testDays)
    {
        var split = Split.Choose(First, First.PlusDays(days - 1));

        Assert.Equal((days - testDays, testDays), (split.TrainingDays, split.TestDays));
    }

    [Theory]
    [InlineData(null, "2014-01-01", null, "outside the data: the readings run from 2013-06-01 to 2013-08-31")]
    [InlineData(null, "2013-08-23", "2013-09-01", "outside the data")]
    [InlineData(null, "2013-05-01", null, "outside the data")]
    [InlineData(null, "2013-08-23", "2013-08-01", "after its end")]
    [InlineData(null, "2013-06-01", null, "leaves no day before the test period")]
    [InlineData("2013-08-25", "2013-08-23", null, "leaves no day before the test period")]
    public void An_impossible_split_is_refused_with_the_cause(
        string? trainFrom,
        string? testFrom,
        string? testTo,
        string cause
    ) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() =>
                    Split.Choose(First, Last, Typed.Date(trainFrom, ""), Typed.Date(testFrom, ""), Typed.Date(testTo, ""))
                )
                .Message
        );
}
