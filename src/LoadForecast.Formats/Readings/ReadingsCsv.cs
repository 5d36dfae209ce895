using System.Globalization;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Formats.Readings;

/// <summary>The canonical meter file: <c>meter_id,timestamp,kwh</c>, a row per reading, stamped with the interval's start in UTC.</summary>
public static class ReadingsCsv
{
    public const string Header = "meter_id,timestamp,kwh\n";

    public static void Write(TextWriter writer, TimeGrid grid, IEnumerable<Meter> meters)
    {
        writer.Write(Header);
        foreach (Meter meter in meters)
        {
            WriteRows(writer, grid, meter);
        }
    }

    public static void WriteRows(TextWriter writer, TimeGrid grid, Meter meter)
    {
        string id = CsvText.Cell(meter.Id);
        Span<char> line = stackalloc char[id.Length + 64];
        foreach ((int step, float kwh) in meter.Load.Measured())
        {
            line.TryWrite(CultureInfo.InvariantCulture, $"{id},{grid.StartOf(step).ToDateTimeUtc():s}Z,{kwh}\n", out int length);
            writer.Write(line[..length]);
        }
    }
}
