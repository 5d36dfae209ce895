using LoadForecast.Core.Time;

namespace LoadForecast.Core.Tests;

public class TypedTests
{
    [Theory]
    [InlineData("1,000", 1000)]
    [InlineData("1.000.000", 1_000_000)]
    [InlineData(" 1 250 000 ", 1_250_000)]
    [InlineData("12", 12)]
    public void A_whole_number_may_have_its_thousands_grouped(string typed, int number) =>
        Assert.Equal(number, Typed.Number<int>(typed, "The quota"));

    [Theory]
    [InlineData("1,5")]
    [InlineData("1.000")]
    [InlineData("1,0000")]
    public void Marks_that_may_mean_something_else_are_refused(string typed) =>
        Assert.Throws<InputException>(() => Typed.Number<int>(typed, "The quota"));

    [Theory]
    [InlineData("London", "Europe/London")]
    [InlineData(" new york", "America/New_York")]
    [InlineData("Buenos Aires", "America/Argentina/Buenos_Aires")]
    public void A_city_names_its_time_zone(string typed, string zone) => Assert.Equal(zone, TimeZones.Named(typed).Id);

    [Fact]
    public void A_word_that_several_zones_end_in_does_not() => Assert.Throws<InputException>(() => TimeZones.Named("Central"));
}
