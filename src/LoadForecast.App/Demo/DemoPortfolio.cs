using LoadForecast.App.Commands;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Samples;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.App.Demo;

/// <summary>The user's own meters, for the demo to load.</summary>
internal static class DemoPortfolio
{
    /// <summary>Reads each file once now, so that a bad one stops the start before anything is stored.</summary>
    public static PackedPortfolio FromFolder(string folder, string? timeZone)
    {
        string zone = TimeZones.Named(timeZone ?? "UTC").Id;
        PackedFile? Find(UploadKind kind, string name, Func<Stream, FileReport, object> read)
        {
            if (
                Array.Find([Path.Combine(folder, $"{name}.csv.gz"), Path.Combine(folder, $"{name}.csv")], File.Exists)
                is not { } path
            )
            {
                return null;
            }

            InputFiles.Read(path, new ReadingOptions { TimeZone = zone }, read);
            return new PackedFile(kind, Path.GetFileName(path), () => File.OpenRead(path));
        }

        IReadOnlyDictionary<string, Dictionary<string, string>> attributes = new Dictionary<string, Dictionary<string, string>>();
        PackedFile?[] files =
        [
            Find(UploadKind.Readings, "readings", MeterFiles.Read)
                ?? throw new InputException(
                    $"There is no readings.csv or readings.csv.gz in {InputException.Quote(folder)}. Point --data at a folder that has one."
                ),
            Find(UploadKind.Weather, "weather", WeatherFile.Read),
            Find(UploadKind.WeatherForecast, "weather-forecasts", WeatherFile.Read),
            Find(UploadKind.Holidays, "holidays", HolidayFile.Read),
            Find(UploadKind.Attributes, "meters", (content, report) => attributes = AttributeFile.Read(content, report)),
        ];
        if (timeZone is null)
        {
            Console.Error.WriteLine("warning: No --timezone was given, so these meters' days run from midnight UTC.");
        }

        string name = new DirectoryInfo(folder).Name.Trim();
        return new PackedPortfolio(
            name[..Math.Min(name.Length, Portfolio.LongestName)],
            zone,
            IsSynthetic: false,
            [.. files.OfType<PackedFile>()]
        )
        {
            SegmentedBy = attributes
                .Values.SelectMany(meter => meter)
                .GroupBy(pair => pair.Key, pair => pair.Value)
                .FirstOrDefault(values => values.Distinct().Count() is >= 2 and <= 4)
                ?.Key,
        };
    }
}
