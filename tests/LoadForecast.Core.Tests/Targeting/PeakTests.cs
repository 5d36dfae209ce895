using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;

namespace LoadForecast.Core.Tests.Targeting;

public class PeakTests
{
    private static readonly ProgrammeRules Evening = new(new ClockWindow(16 * 60, 21 * 60));
    private static readonly Dataset Rising = Synthetic.Hourly(24 * 15, ("total", hour => hour % 24 == 18 ? hour / 24 : 0));
    private static readonly WindowDay Monday = WindowDay.On(Synthetic.Monday, Evening.Window, Rising.Calendar);

    [Theory]
    [InlineData(100, 0.5)]
    [InlineData(110, 0.1587)]
    [InlineData(80, 0.9772)]
    public void The_chance_of_a_peak_is_read_from_the_quantiles(double level, double chance) =>
        Assert.Equal(chance, Outlook(deviation: 10, level).Chance!.Value, 4);

    [Theory]
    [InlineData(1, 18, 19)]
    [InlineData(10, 17, 20)]
    [InlineData(100, 16, 21)]
    public void A_less_certain_forecast_suggests_more_of_the_window(double deviation, int from, int to)
    {
        PeakOutlook outlook = Outlook(deviation, levelKw: null);

        Assert.Equal(new EventSpan(Monday.DayStart + from, Monday.DayStart + to), outlook.Suggested);
        Assert.Equal((100, Monday.DayStart + 8), (outlook.PeakKw, outlook.HighestStep));
    }

    [Fact]
    public void The_level_is_what_one_like_day_in_ten_has_passed()
    {
        // The working days peak at 0 to 4, 7 to 11, and 14.
        Assert.Equal(11, PeakOutlook.LevelOf(Rising.Meters[0].Load, Evening, Rising.Calendar));
        Assert.Null(PeakOutlook.LevelOf(Rising.Meters[0].Load, Evening with { Days = ProgrammeDays.Off }, Rising.Calendar));
    }

    [Fact]
    public void A_window_across_midnight_counts_once_both_days_are_forecast()
    {
        var forecasts = new WindowForecasts([WindowDay.On(Synthetic.Monday, new ClockWindow(23 * 60, 60), Rising.Calendar)]);

        forecasts.Add("a", Synthetic.Series(Monday.DayStart, 24, _ => 2));
        Assert.Empty(forecasts.Of("a"));
        forecasts.Add("a", Synthetic.Series(Monday.DayEnd, 24, _ => 4));
        Assert.Equal(3, Assert.Single(forecasts.Of("a")).Kw);
    }

    /// <summary>Normal about 100 at 18:00, 5 less for each hour from then, and 200 at 08:00.</summary>
    private static PeakOutlook Outlook(double deviation, double? levelKw)
    {
        Series At(double z) =>
            Synthetic.Series(Monday.DayStart, 24, hour => (hour == 8 ? 200 : 100 - (5 * Math.Abs(hour - 18))) + (z * deviation));
        return PeakOutlook.Of(Monday, At(0), [.. QuantileLevels.Normal.ToArray().Select(z => At(z))], levelKw)!;
    }
}
