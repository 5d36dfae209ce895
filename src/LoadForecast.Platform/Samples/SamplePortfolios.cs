using System.Text;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Platform.Samples;

/// <summary>Synthetic portfolios, for the demo and for a tenant that has no data yet.</summary>
public static class SamplePortfolios
{
    public static PackedPortfolio Homes(LocalDate lastDay) =>
        Pack("Homes", new SamplePortfolio(Homes: 56, Businesses: 0, lastDay, Days: 140)) with
        {
            SegmentedBy = "heating",
        };

    public static PackedPortfolio Businesses(LocalDate lastDay) =>
        Pack(
            "Offices and shops",
            new SamplePortfolio(Homes: 0, Businesses: 24, lastDay, Days: 210)
            {
                TimeZone = "Australia/Sydney",
                IntervalMinutes = 60,
                IsSouthern = true,
            }
        ) with
        {
            SegmentedBy = "premises",
        };

    private static PackedPortfolio Pack(string name, SamplePortfolio sample)
    {
        var data = new Lazy<Dataset>(() => SampleEvent.PlantIn(sample.Generate()));
        PackedFile Written(UploadKind kind, string file, Action<TextWriter, Dataset> write) => new(kind, file, () =>
            {
                using var text = new StringWriter();
                write(text, data.Value);
                return new MemoryStream(Encoding.UTF8.GetBytes(text.ToString()));
            });

        return new PackedPortfolio(
            name,
            sample.TimeZone,
            IsSynthetic: true,
            [
                Written(UploadKind.Readings, "synthetic-readings.csv", (writer, set) =>
                    ReadingsCsv.Write(writer, set.Calendar.Grid, set.Meters)
                ),
                Written(UploadKind.Weather, "synthetic-weather.csv", (writer, set) =>
                    WeatherCsv.Write(writer, set.Weather.Recorded.Records(set.Calendar.Grid))
                ),
                Written(UploadKind.Holidays, "synthetic-holidays.csv", (writer, set) =>
                    HolidaysCsv.Write(writer, set.Calendar.Holidays)
                ),
                Written(UploadKind.Attributes, "synthetic-meters.csv", WriteAttributes),
            ]
        );
    }

    // The generator's names and values are plain words, which need no quoting.
    private static void WriteAttributes(TextWriter writer, Dataset data)
    {
        string[] names = [.. data.Meters.SelectMany(meter => meter.Attributes.Keys).Distinct()];
        writer.WriteLine(string.Join(',', names.Prepend("meter_id")));
        foreach (Meter meter in data.Meters)
        {
            writer.WriteLine(string.Join(',', names.Select(meter.Attributes.GetValueOrDefault).Prepend(meter.Id)));
        }
    }
}
