using System.Globalization;
using System.IO.Compression;
using LoadForecast.Core.Quality;

namespace LoadForecast.Benchmarks;

/// <summary>A made-up year of half hours. Each value is a function of its meter and step, so none has to be kept.</summary>
/// <param name="IsNoisy">Seven random digits, the worst case for storage, in place of whole Wh.</param>
internal sealed record SyntheticYear(int Meters, bool IsNoisy)
{
    public const int Steps = 365 * 48;

    public static string Id(int meter) => $"meter-{meter:000000}";

    public static string Time(int step) => $"{new DateTime(2023, 1, 1).AddMinutes(30 * step):s}Z";

    /// <summary>Hourly, for some steps. They may lie outside the year.</summary>
    public static string Weather(StepRange steps) =>
        string.Concat(
            Enumerable
                .Range(steps.First / 2, (steps.End - steps.First) / 2)
                .Select(hour => string.Create(CultureInfo.InvariantCulture, $"{Time(2 * hour)},{Celsius(hour):0.0}\n"))
                .Prepend("timestamp,temperature_c\n")
        );

    public static double Celsius(int hour) => 11 - (7 * Math.Cos(hour * Math.Tau / 8760)) - (3 * Math.Cos(hour * Math.Tau / 24));

    public double Kwh(int meter, int step)
    {
        ulong hash = (((ulong)meter << 32) + (uint)step + 1) * 0x9E3779B97F4A7C15;
        double chance = (((hash ^ (hash >> 29)) * 0xBF58476D1CE4E5B9) >> 11) / (double)(1L << 53);
        double kwh = (0.1 + (meter % 17 * 0.03)) * (1.3 + Math.Sin(step * Math.PI / 24)) * (0.2 - Math.Log(1 - chance));
        return Math.Round(kwh, IsNoisy ? 7 : 3);
    }

    /// <summary>As gzip if the name ends in .gz.</summary>
    /// <param name="steps">The whole year unless they are given.</param>
    public void Write(string path, bool byTime, StepRange? steps = null)
    {
        (int first, int end) = steps ?? new StepRange(0, Steps);
        using FileStream file = File.Create(path);
        using var csv = new StreamWriter(
            path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionLevel.Fastest) : file,
            bufferSize: 1 << 16
        );
        (string[] ids, string[] times) = (
            [.. Enumerable.Range(0, Meters).Select(Id)],
            [.. Enumerable.Range(first, end - first).Select(Time)]
        );
        csv.Write("meter_id,timestamp,kwh\n");
        for (long row = 0; row < (long)Meters * times.Length; row++)
        {
            (int meter, int step) = byTime
                ? ((int)(row % Meters), (int)(row / Meters))
                : ((int)(row / times.Length), (int)(row % times.Length));
            csv.Write(string.Create(CultureInfo.InvariantCulture, $"{ids[meter]},{times[step]},{Kwh(meter, first + step)}\n"));
        }
    }
}
