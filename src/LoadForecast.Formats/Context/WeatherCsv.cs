using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Formats.Context;

public static class WeatherCsv
{
    public static void Write(TextWriter writer, TimeGrid grid, Series temperatureC)
    {
        writer.Write("timestamp,temperature_c\n");
        foreach ((int step, float celsius) in temperatureC.Measured())
        {
            writer.Write($"{CsvText.Cell(grid.StartOf(step))},{CsvText.Cell(celsius)}\n");
        }
    }
}
