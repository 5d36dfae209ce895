using System.IO.Compression;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;

namespace LoadForecast.Formats.Tests;

/// <summary>A meter file as the reader understood it. The files in these tests are all made up.</summary>
internal sealed record Read(IReadOnlyList<MeterReadings> Meters, FileReport Report)
{
    public static readonly ReadingOptions Utc = new() { TimeZone = "UTC" },
        Berlin = new() { TimeZone = "Europe/Berlin" };

    public string Notes => string.Join('\n', Report.Notes);

    public static Read Text(string text, ReadingOptions? options = null, TimeGrid? settled = null) =>
        Bytes(Encoding.UTF8.GetBytes(text), options, settled);

    public static Read Bytes(byte[] bytes, ReadingOptions? options = null, TimeGrid? settled = null)
    {
        (var files, var report) = (new MeterFiles(settled), new FileReport("in.csv", options ?? new()));
        files.Add(new MemoryStream(bytes), report);
        return new Read(files.Meters(), report);
    }

    public static string Refusal(string text, ReadingOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadingOptions? options = null) =>
        Assert.Throws<InputException>(() => Bytes(bytes, options)).Message;

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in files)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    /// <summary>The canonical rows, without the header.</summary>
    public string Csv(Channel channel = Channel.Import)
    {
        using var text = new StringWriter();
        foreach (MeterReadings meter in Meters)
        {
            ReadingsCsv.WriteRows(text, meter.Grid, new Meter(meter.Id, meter.Whole(channel).Kwh));
        }

        return text.ToString();
    }

    /// <summary>Each meter as "id first-start minutes: values", with a dash for a gap.</summary>
    public string Brief(Channel channel = Channel.Import) =>
        string.Join(
            " | ",
            Meters
                .Select(meter => (meter, meter.Whole(channel).Kwh))
                .Where(pair => !pair.Kwh.IsEmpty)
                .Select(pair =>
                    $"{pair.meter.Id} {pair.meter.Grid.StartOf(pair.Kwh.First).ToDateTimeUtc():yyyy-MM-dd HH:mm} {pair.meter.Grid.Minutes}: {string.Join(' ', pair.Kwh.Values.ToArray().Select(kwh => float.IsNaN(kwh) ? "-" : $"{kwh}"))}"
                )
        );
}
