using LoadForecast.Core.Time;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Core.Tests.Time;

public class HolidayRegionTests
{
    [Theory]
    [InlineData("london", "GB-ENG", "")]
    [InlineData("buildings", "GB-ENG", "")]
    [InlineData("isone", "US", "")]
    // The list has the August bank holiday, which is for banks alone, and lacks the Monday off for Australia Day.
    [InlineData("sgsc", "AU-NSW", "2013-01-28 2013-08-05")]
    public void Working_days_off_agree_with_the_lists_of_the_public_data(string folder, string code, string differences)
    {
        HashSet<LocalDate> days = [.. File.ReadLines(Prerequisites.Shared($"data/{folder}/holidays.csv")).Skip(1).Select(Day)];
        (int first, int last) = (days.Min().Year, days.Max().Year);

        days.SymmetricExceptWith(HolidayRegion.Named(code).Days.Where(day => day.Year >= first && day.Year <= last));

        Assert.Equal(Days(differences), days.Where(day => day.DayOfWeek < IsoDayOfWeek.Saturday).Order());
    }

    [Theory]
    [InlineData("gb-eng", "2022-06-03 2022-09-19 2023-05-08 2020-05-08", "2020-05-04 2022-05-30 2022-08-01")]
    [InlineData("GB-SCT", "2024-01-02 2024-08-05", "2024-04-01 2024-08-26")]
    [InlineData("GB-NIR", "2024-07-12", "2024-08-05")]
    [InlineData(" us ", "2021-12-24 2021-12-25 2021-12-31 2022-01-01 2023-06-19", "2019-06-19 2021-12-27")]
    [InlineData("AU-VIC", "2024-11-05 2024-03-11", "2024-10-07")]
    [InlineData("CA-QC", "2024-06-24", "2024-02-19")]
    [InlineData("CH-GE", "2024-09-05", "2024-08-15")]
    [InlineData("DE-BY", "2024-01-06 2024-05-30", "2024-10-31")]
    [InlineData("DE", "2024-10-03 2017-10-31", "2024-01-06")]
    [InlineData("FR-67", "2024-03-29 2024-12-26", "2024-12-20")]
    [InlineData("RE", "2024-12-20", "2024-12-26")]
    [InlineData("NZ-WGN", "2024-01-22 2024-06-28", "2024-01-29")]
    [InlineData("PT", "2024-04-25", "2024-07-01 2024-05-20")]
    [InlineData("PT-30", "2024-07-01", "2024-05-20")]
    // These agree with the Python package holidays 0.93.
    [InlineData("AU-NSW", "2010-04-03 2024-03-30 2024-03-31 2026-04-27", "2010-04-04 2021-04-26")]
    [InlineData(
        "AU-ACT",
        "2017-09-25 2018-05-28 2024-05-27 2024-03-30 2024-03-31 2026-04-27",
        "2017-05-29 2018-10-08 2024-09-30"
    )]
    [InlineData("AU-NT", "2023-04-08 2024-03-31 2021-04-26", "2023-04-09 2020-04-27")]
    [InlineData("AU-QLD", "2014-10-06 2017-04-15 2017-04-16 2021-04-26", "2014-05-05 2016-03-27 2020-04-27")]
    [InlineData("AU-SA", "2023-04-08 2024-03-31", "2023-04-09 2020-04-27")]
    [InlineData("AU-TAS", "2024-03-29", "2024-03-30 2024-03-31")]
    [InlineData("AU-VIC", "2015-10-02 2020-10-23 2023-09-29 2024-09-27 2024-03-30 2024-03-31", "2014-09-26 2020-09-25")]
    [InlineData("AU-WA", "2022-04-17 2024-09-23 2020-04-27", "2021-04-04 2024-03-30 2024-09-30")]
    [InlineData("JP", "2020-07-23 2020-07-24 2020-08-10 2021-07-22 2021-08-09", "2020-07-20 2020-10-12 2021-08-11 2021-10-11")]
    [InlineData("JP", "2015-09-22 2026-09-22 2019-04-30 2019-05-01 2019-10-22", "2019-12-23 2025-09-16")]
    public void A_region_has_its_own_holidays_and_not_its_neighbours(string code, string holidays, string ordinaryDays)
    {
        IReadOnlySet<LocalDate> days = HolidayRegion.Named(code).Days;

        Assert.All(Days(holidays), day => Assert.True(days.Contains(day)));
        Assert.All(Days(ordinaryDays), day => Assert.False(days.Contains(day)));
    }

    [Fact]
    public void Every_code_fits_its_column_and_has_holidays_for_decades_to_come() => Assert.All(HolidayRegion.Codes, code =>
        {
            Assert.InRange(code.Length, 2, HolidayRegion.LongestCode);
            Assert.All([2000, 2024, 2076], year =>
                Assert.InRange(HolidayRegion.Named(code).Days.Count(day => day.Year == year), 4, 30)
            );
        });

    [Theory]
    [InlineData("gb-lon", "'gb-lon'. Choose from GB, GB-ENG, GB-NIR, GB-SCT, GB-WLS.")]
    [InlineData("US-MA", "Use US, and add the local dates.")]
    [InlineData("UK", "The countries are AT, AU, BE")]
    [InlineData("", "Use a code such as GB-ENG")]
    public void An_unknown_code_is_answered_with_the_nearest_choices(string code, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => HolidayRegion.Named(code)).Message);

    private static LocalDate Day(string text) => LocalDatePattern.Iso.Parse(text).Value;

    private static IEnumerable<LocalDate> Days(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Day);
}
