using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Tests.Time;

public class LocalCalendarTests
{
    [Theory]
    [InlineData("Europe/London", 2013, 3, 31, 30, 46)]
    [InlineData("Europe/London", 2013, 10, 27, 30, 50)]
    [InlineData("Australia/Sydney", 2013, 10, 6, 15, 92)]
    [InlineData("America/Sao_Paulo", 2018, 11, 4, 60, 23)] // Midnight itself was skipped.
    [InlineData("Australia/Lord_Howe", 2013, 4, 7, 30, 49)]
    [InlineData("Asia/Kathmandu", 2013, 6, 1, 60, 24)]
    public void A_local_day_has_as_many_steps_as_its_clock_gives_it(
        string zone,
        int year,
        int month,
        int day,
        int minutes,
        int steps
    )
    {
        var date = new LocalDate(year, month, day);
        LocalCalendar calendar = Calendar(zone, minutes);

        Assert.Equal(steps, calendar.EndOf(date) - calendar.StartOf(date));
        Assert.All(Enumerable.Range(calendar.StartOf(date), steps), step =>
            Assert.Equal((date, calendar.StartOf(date)), (calendar[step].Date, calendar[step].DayStart))
        );
    }

    [Fact]
    public void The_repeated_hour_has_the_same_slots_twice()
    {
        LocalCalendar calendar = Calendar("Europe/London", 30);

        Assert.Equal(
            [0, 1, 2, 3, 2, 3, 4],
            Enumerable.Range(calendar.StartOf(new LocalDate(2013, 10, 27)), 7).Select(step => calendar[step].Slot)
        );
    }

    [Theory]
    [InlineData(4, 2)]
    [InlineData(10, 29)]
    public void Days_earlier_keeps_the_clock_time_across_a_change(int month, int day)
    {
        LocalCalendar calendar = Calendar("Europe/London", 30);
        int evening = calendar.StartOf(new LocalDate(2013, month, day)) + 36;

        Assert.Equal(new LocalDateTime(2013, month, day, 18, 0).PlusDays(-7), calendar.ClockAt(calendar.DaysEarlier(evening, 7)));
    }

    [Fact]
    public void Weekends_and_holidays_are_local()
    {
        var holiday = new LocalDate(2013, 6, 10);
        var calendar = new LocalCalendar(new TimeGrid(30), TimeZones.Named("australia/sydney"), [holiday], 0, 1);
        int midnight = calendar.Grid.StepAt(Instant.FromUtc(2013, 6, 9, 14, 0));

        Assert.Equal((0, true, false), (calendar[midnight].Weekday, calendar[midnight].IsHoliday, calendar[midnight].IsWeekend));
        Assert.Equal(
            (6, false, true),
            (calendar[midnight - 1].Weekday, calendar[midnight - 1].IsHoliday, calendar[midnight - 1].IsWeekend)
        );
    }

    private static LocalCalendar Calendar(string zone, int minutes) =>
        new(new TimeGrid(minutes), TimeZones.Named(zone), [], 0, 1);
}
