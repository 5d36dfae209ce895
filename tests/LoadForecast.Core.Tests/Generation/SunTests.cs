using LoadForecast.Core.Meteorology;
using NodaTime.Text;

namespace LoadForecast.Core.Tests.Generation;

public class SunTests
{
    // The first is the worked example of NREL's Solar Position Algorithm (Reda and Andreas, TP-560-34302).
    // The others are from PyEphem 4.1.4, without refraction. Azimuths run clockwise from the north.
    [Theory]
    [InlineData("2003-10-17T19:30:30Z", 39.742476, -105.1786, 90 - 50.11162, 194.34024)]
    [InlineData("2013-06-21T12:00:00Z", 51.51, -0.13, 61.92, 178.87)]
    [InlineData("2024-02-11T08:30:00Z", 52.37, 4.9, 10.24, 129.88)]
    [InlineData("2024-12-21T00:00:00Z", 51.51, -0.13, -61.93, 0.7)]
    [InlineData("2013-06-21T02:00:00Z", -33.87, 151.21, 32.69, 359.15)]
    [InlineData("2026-12-21T21:00:00Z", -33.87, 151.21, 26.1, 101.81)]
    [InlineData("2031-11-03T20:15:00Z", -33.45, -70.67, 35.49, 274.9)]
    public void The_sun_stands_within_half_a_degree_of_the_references(
        string time,
        double latitude,
        double longitude,
        double height,
        double azimuth
    )
    {
        var sun = Sun.At(InstantPattern.General.Parse(time).Value, new Coordinates(latitude, longitude));

        (double up, double level) = double.SinCosPi(height / 180);
        (double east, double north) = double.SinCosPi(azimuth / 180);
        Assert.Equal(up, sun.Up, 0.005);
        Assert.Equal(level * (latitude < 0 ? north : -north), sun.ToEquator, 0.005);
        Assert.Equal(level * -east, sun.West, 0.005);
    }

    [Fact]
    public void Cloud_takes_up_to_three_quarters_of_the_light_and_the_night_has_none()
    {
        var high = new Sun(0.5f, 0.866f, 0);

        // By hand: 1098 x 0.5 x exp(-0.114), and 1 - 0.75 x 0.5^3.4 of that.
        Assert.Equal(489.85, high.ClearSkyWm2, 0.05);
        Assert.Equal(455.05, high.Wm2Under(50), 0.05);
        Assert.Equal(122.46, high.Wm2Under(100), 0.05);
        Assert.Equal(0, new Sun(-0.5f, 0.866f, 0).Wm2Under(0));
    }
}
