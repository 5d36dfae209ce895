using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Outlooks;
using NodaTime;

namespace LoadForecast.Core.Tests.Outlooks;

public class OutlookTermsTests
{
    private static readonly Dictionary<string, OutlookTerms> Faulty = new()
    {
        ["cannot start on 2024-04-02. Choose the first day of a month from 2023-02 to 2025-05"] = new()
        {
            From = new(2024, 4, 2),
        },
        ["cannot start on 2023-01-01"] = new() { From = new(2023, 1, 1) },
        ["months cannot be 37. It must be from 1 to 36"] = new() { Months = 37 },
        ["Write them like 'Mon-Fri 08:00-20:00'"] = new() { Peak = "weekdays" },
        ["No meter has the attribute 'region'"] = new() { Segments = "region" },
        ["no segment 'farm'. Choose from (none), home"] = new() { Plans = [new("farm", 50)] },
        ["has no segments, so none is 'home'"] = new() { Segments = "", Plans = [new("home", 50)] },
        ["renews cannot be NaN"] = new() { Plans = [new(null, double.NaN)] },
        ["More than one plan is for 'home'"] = new() { Plans = [new("home", 50), new("Home", 60)] },
        ["More than one scenario is named 'Base'"] = new() { Scenarios = [new("Base", WinterC: 1)] },
        ["0.8 looks like a share"] = new() { Plans = [new(null, 0.8)] },
        ["limit only a change in customers"] = new() { Scenarios = [new("Cold homes", WinterC: -2, Segment: "home")] },
        ["'Same' changes nothing"] = new() { Scenarios = [new("Same")] },
        ["'Late' starts after the outlook ends"] = new() { Scenarios = [new("Late", SolarKw: 1, From: new(2025, 4, 1))] },
    };

    public static TheoryData<string> Messages => [.. Faulty.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void Terms_that_cannot_work_are_refused_with_a_remedy(string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Settled(Faulty[message], new DateOnly(2024, 3, 14))).Message
        );

    [Theory]
    [InlineData("2024-03-31", 4)]
    [InlineData("2024-04-01", 4)]
    [InlineData("2024-04-02", 5)]
    public void It_starts_with_the_month_after_the_readings_but_for_a_few_hours_of_them(string lastDay, int month)
    {
        OutlookTerms terms = Settled(new(), Month.Parse(lastDay, "")!.Value);

        Assert.Equal((new DateOnly(2024, month, 1), "segment"), (terms.From, terms.Segments));
    }

    // March 2024 in London has 21 weekdays, five Saturdays and five Sundays. The 29th is a holiday, and the 31st has 23 hours.
    [Theory]
    [InlineData("Mon-Fri 08:00-20:00", 21 * 12)]
    [InlineData("mon-sat 07:00-09:30, 17:00-21:00 except holidays", 25 * 6.5)]
    [InlineData("Mon-Fri 08:15-20:00", 21 * 11.75)]
    [InlineData("Sat-Mon 23:00-06:00", (14 * 7) - 1)]
    [InlineData("Sun 00:00-24:00", (5 * 24) - 1)]
    public void Peak_hours_follow_the_local_clock(string text, double hours)
    {
        var calendar = new LocalCalendar(new TimeGrid(30), TimeZones.Named("Europe/London"), [new LocalDate(2024, 3, 29)], 0, 0);
        ((int first, int end), var peak) = (Month.Steps(new DateOnly(2024, 3, 1), calendar), PeakHours.Parse(text));

        Assert.Equal(hours, Enumerable.Range(first, end - first).Sum(step => peak.ShareOf(calendar[step], calendar.Grid)) / 2.0);
    }

    private static OutlookTerms Settled(OutlookTerms terms, DateOnly lastDay) =>
        terms.SettledFor(
            [new Meter("a", default).Stating("segment=home"), new Meter("b", default)],
            new DateOnly(2023, 1, 1),
            lastDay
        );
}
