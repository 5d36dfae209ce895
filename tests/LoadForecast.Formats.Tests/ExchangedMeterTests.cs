using System.Text;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;

namespace LoadForecast.Formats.Tests;

public class ExchangedMeterTests
{
    // Each hour uses half a kWh. The hour in which the register starts again has no value.
    [Theory]
    [InlineData("register_kwh", 36)]
    [InlineData("Meter reading (kWh)", 36)]
    [InlineData("register_kwh", 47)]
    public void Daily_files_stay_register_reads_when_the_register_starts_again_at_zero(string heading, int exchangedAt)
    {
        var files = new MeterFiles();
        foreach (int[] day in Enumerable.Range(0, 72).Chunk(24))
        {
            IEnumerable<string> rows = day.Select(hour =>
                $"a,{new DateTime(2024, 1, 8).AddHours(hour):s}Z,{(hour < exchangedAt ? 1000 + (0.5 * hour) : 0.5 * (hour - exchangedAt))}"
            );
            files.Add(
                new MemoryStream(Encoding.UTF8.GetBytes($"meter_id,timestamp,{heading}\n{string.Join('\n', rows)}")),
                new FileReport($"{day[0]}.csv", new())
            );
        }

        Assert.Equal(
            Enumerable.Repeat(0.5f, 70),
            files.Meters()[0].Whole(Channel.Import).Kwh.Measured().Select(each => each.Value)
        );
    }
}
