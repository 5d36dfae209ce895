using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using NodaTime;

namespace LoadForecast.Core.Tests.Readings;

public class SampleForecastTests
{
    [Fact]
    public void Each_location_has_an_issue_each_morning_whose_errors_grow_with_the_lead()
    {
        Dataset data = new SamplePortfolio(2, 0, new LocalDate(2024, 1, 31), 31)
        {
            Locations = [("Cold", -2), ("Warm", 2)],
            WeatherDaysAhead = 12,
        }.Generate();

        WeatherRecord[] rows = [.. SampleForecasts.Of(data, data.FirstDay, Instant.FromUtc(2024, 2, 1, 5, 0))];

        double Error(int day) =>
            rows.Where(row => row.Location == "Cold" && (row.Time - row.IssuedAt!.Value).Days == day)
                .Average(row => Math.Abs(row.TemperatureC - data.Meters[0].Weather!.Recorded.TemperatureC[data.Calendar.Grid.StepAt(row.Time)]));
        Assert.Equal(2 * 31, rows.DistinctBy(row => (row.Location, row.IssuedAt)).Count());

        // The mean size of a normal error is 0.8 of its deviation, which is 0.65 °C on the first day and 3.05 °C on the ninth.
        Assert.InRange(Error(0), 0.35, 0.7);
        Assert.InRange(Error(8), 1.7, 3.2);
    }
}
