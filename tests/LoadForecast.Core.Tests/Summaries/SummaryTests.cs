using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Tests.Summaries;

/// <summary>The expected values are worked by hand.</summary>
public class SummaryTests
{
    [Theory]
    [InlineData(3, 31, 23, float.NaN, 1f)]
    [InlineData(10, 27, 25, 1.5f, 3f)]
    public void A_day_when_clocks_change_keeps_its_energy_and_its_clock_times(
        int month,
        int date,
        int hours,
        float atOne,
        float atTwo
    )
    {
        var day = new LocalDate(2024, month, date);
        var calendar = new LocalCalendar(new TimeGrid(60), TimeZones.Named("Europe/London"), [], 0, 0);

        DayLoad found = Assert.Single(
            DayLoad.Of(Synthetic.Series(calendar.StartOf(day), hours, hour => hour), default, calendar)
        );

        Assert.Equal((day, true, hours * (hours - 1) / 2.0), (found.Day, found.IsDayOff, found.Kwh));
        Assert.Equal([0, atOne, atTwo], found.Slots[..3]);
        Assert.Equal(hours - 1, found.Slots[23]);
    }

    [Fact]
    public void A_day_with_a_gap_has_no_energy_but_counts_towards_the_typical_day()
    {
        Dataset data = Synthetic.Hourly(48, ("a", hour => hour == 29 ? double.NaN : 1 + (2 * (hour / 24))));

        IReadOnlyList<DayLoad> days = DayLoad.Of(
            data.Meters[0].Load,
            Synthetic.Series(data.First, 24, hour => hour),
            data.Calendar
        );

        Assert.Equal([(24, 11.5), (double.NaN, double.NaN)], days.Select(day => (day.Kwh, day.MeanCelsius)));
        Assert.Equal([2, 1, 2], DayLoad.Typical(days, 24)[4..7]);
    }

    [Fact]
    public void A_tally_expects_readings_only_between_a_meters_first_and_last()
    {
        Dataset data = Synthetic.Hourly(
            72,
            ("full", _ => 1),
            ("late", hour => hour < 36 ? double.NaN : 2),
            ("patchy", hour => hour is >= 6 and < 12 or >= 48 ? double.NaN : 4)
        );
        LoadSums Of(params Meter[] partition)
        {
            var tally = new LoadTally(data.Calendar);
            foreach (Meter meter in partition)
            {
                // As settled readings and later ones are counted.
                Series settled = meter.Load.Before(data.First + 8);
                tally.AddSent(meter, settled);
                tally.AddSent(meter, meter.Load.From(data.First + 8), settled.IsEmpty ? null : settled.End);
                tally.AddCleaned(meter, meter.Load);
            }

            return tally.Sums();
        }

        var sums = LoadSums.Of([Of(data.Meters[0]), Of(data.Meters[1], data.Meters[2])]);
        Dictionary<FindingKind, int> findings = new() { [FindingKind.Gaps] = 1 };

        var digest = PortfolioDigest.Load(
            PortfolioDigest
                .Of(sums, [data.Meters[2]], findings, default, data.Calendar, new DateInterval(data.FirstDay, data.LastDay))
                .Save()
        );

        int[] hours = [0, 6, 36, 48];
        Assert.Equal([(5f, 2), (1f, 1), (7f, 3), (3f, 2)], hours.Select(hour => (digest.TotalKwh[hour], digest.Reporting[hour])));
        Assert.Equal([0.875f, 1, 1], digest.Completeness);
        Assert.Equal(150.0 / 156, sums.Completeness(StepRange.All));
        Assert.Equal([0.75f, 1, float.NaN], Assert.Single(digest.LeastComplete).Days);
        Assert.Equal(new(FindingKind.Gaps, 1), Assert.Single(digest.MetersByFinding));
    }
}
