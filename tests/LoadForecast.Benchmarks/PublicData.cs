using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using NodaTime;

namespace LoadForecast.Benchmarks;

internal static class PublicData
{
    /// <summary>A folder with readings.csv.gz, weather.csv.gz and holidays.csv.</summary>
    public static Dataset Read(string folder, string zoneName)
    {
        DateTimeZone zone = TimeZones.Named(zoneName);
        T Open<T>(string name, Func<Stream, FileReport, T> read)
        {
            using FileStream file = File.OpenRead(Path.Combine(folder, name));
            return read(file, new FileReport(name, new ReadingOptions { TimeZone = zone.Id }));
        }

        var sent = Open("readings.csv.gz", MeterFiles.Read);
        TimeGrid grid = CommonGrid.Of(sent.Select(meter => meter.Grid));
        Meter[] meters = [.. sent.Select(meter => new Meter(meter.Id, meter.On(grid).Whole(Channel.Import).Kwh))];
        Plausibility.Screen(meters, grid, Rulings.None);
        return new Dataset(
            grid,
            zone,
            meters,
            new WeatherArchive(Open("weather.csv.gz", WeatherFile.Read), grid, zone),
            Open("holidays.csv", HolidayFile.Read)
        );
    }
}
