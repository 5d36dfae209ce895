using System.Text;
using LoadForecast.App.Commands;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.App.Demo;

internal sealed record DemoFile(UploadKind Kind, string Name, Func<Stream> Open);

/// <summary>A portfolio for the demo to load. It comes as files, and so goes in the way that a user's upload does.</summary>
internal sealed record DemoPortfolio(string Name, string TimeZone, bool IsSynthetic, IReadOnlyList<DemoFile> Files)
{
    public static DemoPortfolio Homes(LocalDate lastDay) =>
        Synthetic("Homes", new SamplePortfolio(Homes: 56, Businesses: 0, lastDay, Days: 140));

    public static DemoPortfolio Businesses(LocalDate lastDay) =>
        Synthetic(
            "Offices and shops",
            new SamplePortfolio(Homes: 0, Businesses: 24, lastDay, Days: 210)
            {
                TimeZone = "Australia/Sydney",
                IntervalMinutes = 60,
                IsSouthern = true,
            }
        );

    /// <summary>Reads each file once now, so that a bad one stops the start before anything is stored.</summary>
    public static DemoPortfolio FromFolder(string folder, string? timeZone)
    {
        DemoFile? Find(UploadKind kind, string name, Func<Stream, string, object> read)
        {
            if (
                Array.Find([Path.Combine(folder, $"{name}.csv.gz"), Path.Combine(folder, $"{name}.csv")], File.Exists)
                is not { } path
            )
            {
                return null;
            }

            InputFiles.Read(path, read);
            return new DemoFile(kind, Path.GetFileName(path), () => File.OpenRead(path));
        }

        string zone = TimeZones.Named(timeZone ?? "UTC").Id;
        DemoFile?[] files =
        [
            Find(UploadKind.Readings, "readings", (stream, name) => ReadingsCsv.Read(stream, name))
                ?? throw new InputException(
                    $"There is no readings.csv or readings.csv.gz in {InputException.Quote(folder)}. Point --data at a folder that has one."
                ),
            Find(UploadKind.Weather, "weather", WeatherCsv.Read),
            Find(UploadKind.Holidays, "holidays", HolidaysCsv.Read),
            Find(UploadKind.Attributes, "meters", AttributesCsv.Read),
        ];
        if (timeZone is null)
        {
            Console.Error.WriteLine("warning: No --timezone was given, so these meters' days run from midnight UTC.");
        }

        string name = new DirectoryInfo(folder).Name.Trim();
        return new DemoPortfolio(
            name[..Math.Min(name.Length, Portfolio.LongestName)],
            zone,
            IsSynthetic: false,
            [.. files.OfType<DemoFile>()]
        );
    }

    private static DemoPortfolio Synthetic(string name, SamplePortfolio sample)
    {
        var data = new Lazy<Dataset>(sample.Generate);
        DemoFile Written(UploadKind kind, string file, Action<TextWriter, Dataset> write) => new(kind, file, () =>
            {
                using var text = new StringWriter();
                write(text, data.Value);
                return new MemoryStream(Encoding.UTF8.GetBytes(text.ToString()));
            });

        return new DemoPortfolio(
            name,
            sample.TimeZone,
            IsSynthetic: true,
            [
                Written(UploadKind.Readings, "synthetic-readings.csv", (writer, set) =>
                    ReadingsCsv.Write(writer, set.Calendar.Grid, set.Meters)
                ),
                Written(UploadKind.Weather, "synthetic-weather.csv", (writer, set) =>
                    WeatherCsv.Write(writer, set.Calendar.Grid, set.Weather.TemperatureC)
                ),
                Written(UploadKind.Holidays, "synthetic-holidays.csv", (writer, set) =>
                    HolidaysCsv.Write(writer, set.Calendar.Holidays)
                ),
            ]
        );
    }
}
