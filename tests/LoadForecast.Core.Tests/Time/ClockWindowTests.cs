using LoadForecast.Core.Time;

namespace LoadForecast.Core.Tests.Time;

public class ClockWindowTests
{
    [Theory]
    [InlineData("18:00-08:00", 14)]
    [InlineData("01:00-23:00", 22)]
    [InlineData("01:00-00:00", 23)]
    [InlineData("00:00-24:00", 24)]
    public void A_programmes_window_may_be_long_or_cross_midnight(string text, int hours) =>
        Assert.Equal(60 * hours, ClockWindow.ParseRecurring(text, "The window").Minutes);

    [Fact]
    public void One_with_its_ends_swapped_is_refused() =>
        Assert.Contains(
            "22 hours",
            Assert.Throws<InputException>(() => ClockWindow.ParseRecurring("19:00-17:00", "The window")).Message
        );
}
