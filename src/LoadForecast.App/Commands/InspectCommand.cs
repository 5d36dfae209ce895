using System.CommandLine;
using LoadForecast.App.Terminal;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Csv;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;

namespace LoadForecast.App.Commands;

internal sealed class InspectCommand()
    : MeterFileCommand(
        "inspect",
        "Shows how files were read, what was assumed, and the quality of each meter. It takes weather, holiday and attribute files too.\nExample: loadforecast inspect export.zip --timezone Europe/Brussels",
        "A file for the whole quality report, with a row per meter."
    )
{
    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile? output = parsed.GetValue(Out) is { } path ? new OutputFile(path, Files(parsed)) : null;
        (ReadingOptions options, Channel channel) = (Reading.Read(parsed), Reading.Channel(parsed));
        var files = new MeterFiles();
        List<FileReport> reports = [];
        IReadOnlyList<MeterReadings> sent;
        try
        {
            foreach (string file in Files(parsed))
            {
                reports.Add(new FileReport(file, options));
                InputFiles.Open(file, reports[^1], content => Read(content, reports[^1], files, cancellation));
            }

            sent = InputFiles.WithIntervals(files.Meters());
        }
        finally
        {
            // How far the reading got is what the user needs in order to mend it.
            reports.ForEach(Inspection.Print);
        }

        StrayReadings.Refuse(string.Join(", ", Files(parsed)), sent);
        channel = sent.All(meter => meter.Registers.All(register => register.Channel == Channel.Export))
            ? Channel.Export
            : channel;
        (MeterReadings Sent, Meter Meter, MeterQuality Quality)[] report = sent is []
            ? []
            :
            [
                .. InputFiles
                    .InChannel(sent, channel)
                    .Select(meter => (meter.Sent, meter.Meter, MeterQuality.Of(meter.Sent.Whole(channel), meter.Sent.Grid))),
            ];
        Inspection.Print(channel, [.. report.Select(row => (row.Meter.Id, row.Quality))]);
        output?.Write(writer =>
            writer.Write(
                string.Concat(
                    report.Select(row => QualityCsv.Row(row.Meter, row.Sent.Grid, row.Quality)).Prepend(QualityCsv.Header)
                )
            )
        );
    }

    private static void Read(Stream content, FileReport report, MeterFiles files, CancellationToken cancellation)
    {
        FileContent holds =
            report.Options.Columns.Values.Any(role => role.IsOfWeather()) ? FileContent.Weather
            : report.Options.Columns.Values.Any(role => role is >= ColumnRole.Import and <= ColumnRole.Net) ? FileContent.Readings
            : Recognition.Of(content, report.Name).Content;
        if (holds == FileContent.Readings)
        {
            files.Add(content, report, new Work(Cancellation: cancellation));
            return;
        }

        string found = holds switch
        {
            FileContent.Weather => InWords(WeatherContents.Of(WeatherFile.Read(content, report))),
            FileContent.Holidays => Wording.Count(HolidayFile.Read(content, report).Count, "holiday"),
            _ => $"the attributes of {Wording.Count(AttributeFile.Read(content, report).Count, "meter")}",
        };
        Console.WriteLine($"{report.Name} has no readings, but {found}.");
    }

    private static string InWords(WeatherContents weather)
    {
        const int MostNamed = 20;
        string more = weather.Locations.Count > MostNamed ? " and more" : "";
        return $"{weather}.\nMeasures: {weather.Measures.InWords()}"
            + (weather.Locations.Count == 0 ? "" : $".\nLocations: {string.Join("; ", weather.Locations.Take(MostNamed))}{more}")
            + (
                weather.Issues.Count == 0
                    ? ""
                    : $".\nIssued from {CsvText.Cell(weather.Issues[0])} to {CsvText.Cell(weather.Issues[^1])}"
            );
    }
}
