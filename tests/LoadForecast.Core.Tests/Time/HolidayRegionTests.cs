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
