using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Core.Tests.Generation;

public class RoofFinderTests
{
    private static readonly Dataset Sites = new SamplePortfolio(3, 1, new LocalDate(2024, 5, 31), 92).Generate();
    private static readonly SyntheticSolar Solar = new(Sites);
    private static readonly Meter Business = Sites.Meters[0],
        Home = Sites.Meters[1];

    [Theory]
    [InlineData("Europe/London", Sky.Radiation, 0, Facing.Equator)]
    [InlineData("Europe/London", Sky.CloudCover, 70, Facing.West)]
    [InlineData("Europe/London", Sky.AssumedClear, 0, Facing.Equator)]
    [InlineData("Australia/Sydney", Sky.Radiation, -70, Facing.East)]
    [InlineData("Australia/Sydney", Sky.AssumedClear, 0, Facing.Equator)]
    public void Panels_are_sized_from_whatever_is_known_of_the_sky(string zone, Sky sky, double degreesWest, Facing facing)
    {
        Dataset homes = new SamplePortfolio(1, 0, new LocalDate(2024, 4, 20), 50) { TimeZone = zone }.Generate();
        var solar = new SyntheticSolar(homes);
        Weather weather = sky switch
        {
            Sky.Radiation => solar.Radiation,
            Sky.CloudCover => new Weather(default, CloudCoverPercent: solar.CloudPercent),
            _ => default,
        };
        Meter net = solar.Under(new SampleRoof(4, degreesWest), homes.Meters[0]);

        Roof roof = RoofFinder.Of(homes.WithMeters([net]).WithWeather(weather).Histories()[0]).Before().Roof!;

        Assert.Equal((sky, facing), (roof.Sky, roof.Facing));

        // On real homes, nine sizes in ten are within about a quarter.
        Assert.InRange(roof.Kw, 3, 5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Panels_that_are_added_show_in_ten_days_although_their_first_export_is_suspect(double kwBefore)
    {
        int added = Sites.End - (10 * 48);
        Meter net = Solar.Under(new SampleRoof(4 - kwBefore), Solar.Under(new SampleRoof(kwBefore), Home), added);

        Assert.Equal(kwBefore, Find(net, Solar.Radiation, added).Roof?.Kw ?? 0, 0.4);
        Assert.Equal(4, Find(net, Solar.Radiation).Roof!.Kw, 0.6);
    }

    [Fact]
    public void An_empty_home_lights_on_dull_days_and_a_day_of_wrong_signs_are_no_panels()
    {
        Meter[] meters =
        [
            Home.Changed((step, kwh) => Solar.SunAt(step).Up > 0.2 ? 0 : kwh + 0.5f),
            Home.Changed((step, kwh) => kwh + (Solar.SunAt(step).Up > 0 && Solar.Wm2[step] < 250 ? 0.15f : 0)),
            Home.Changed((step, kwh) => Sites.Calendar[step].Date == Sites.LastDay.PlusDays(-3) ? -kwh : kwh),
            Home.Changed((_, _) => 0),
            Business,
        ];

        Assert.All(meters, meter => Assert.Equal((null, null), (Find(meter, Solar.Radiation).Roof, Find(meter, default).Roof)));
    }

    [Fact]
    public void Panels_that_never_export_are_found_by_the_radiation()
    {
        Meter net = Solar.Under(new SampleRoof(40), Business.Changed((_, kwh) => 30 + (kwh / Business.Load.Mean())));

        Assert.Equal(40, Find(net, Solar.Radiation).Roof!.Kw, 5.0);
        Assert.Null(Find(net, default).Roof);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void A_wind_turbine_is_not_taken_for_panels_and_does_not_hide_them(double kw)
    {
        Series wind = Solar.Wm2.Map((step, wm2) => 7 + (4 * MathF.Sin(step % 9973 / 37f)) + (wm2 / 400));
        Meter windy = Home.Changed((step, kwh) => kwh + 5 - (25 * Math.Clamp(MathF.Pow(wind[step] / 11, 3), 0, 1)));

        Generators found = Find(Solar.Under(new SampleRoof(kw), windy), Solar.Radiation with { WindSpeedMs = wind });

        Assert.True(found.ExportsAtNight);
        Assert.Equal(kw, found.Roof?.Kw ?? 0, 0.2 * kw);
    }

    [Fact]
    public void Radiation_records_that_have_stopped_do_not_hide_new_panels()
    {
        int added = Sites.End - (12 * 48);

        Roof roof = Find(Solar.Under(new SampleRoof(4), Home, added), Solar.Radiation.Before(added)).Roof!;

        Assert.Equal(Sky.AssumedClear, roof.Sky);
        Assert.InRange(roof.Kw, 3, 5);
    }

    [Fact]
    public void The_months_count_the_panels_of_those_in_supply()
    {
        var tally = new SolarTally(Sites.Calendar, new DateInterval(Sites.FirstDay, Sites.LastDay), _ => true);
        Meter[] meters =
        [
            Solar.Under(new SampleRoof(3), Home).Stating("supply_to=2024-05-15"),
            Solar.Under(new SampleRoof(6), Sites.Meters[2], Sites.Calendar.StartOf(new LocalDate(2024, 4, 5))),
            Sites.Meters[3],
        ];

        Roof?[] roofs = [.. Sites.WithMeters(meters).WithWeather(Solar.Radiation).Meters.Select(tally.Add)];

        Assert.Equal([true, true, false], roofs.Select(roof => roof is not null));
        Assert.Equal([(3, 1), (4, 2), (5, 1)], tally.Months.Select(month => (month.Month.Month, month.Meters)));
        Assert.All(tally.Months.Zip([3, 9, 6]), month => Assert.InRange(month.First.Kw / month.Second, 0.8, 1.2));
    }

    private static Generators Find(Meter net, Weather weather, int? cutoff = null)
    {
        Dataset data = Sites.WithMeters([net]).WithWeather(weather).Screened();
        return RoofFinder.Of(AsOf.Training(data, cutoff ?? data.End).History(data.Meters[0])).Before();
    }
}
