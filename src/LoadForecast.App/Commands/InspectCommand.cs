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
using LoadForecast.Formats.Market;
using LoadForecast.Formats.Readings;

namespace LoadForecast.App.Commands;

internal sealed class InspectCommand : MeterFileCommand
{
    private readonly Option<string> _saveLayout = new("--save-layout")
    {
        Description = "A file to keep the reading options in, for --layout. It is written if the files can be read.",
        HelpName = "FILE",
    };

    public InspectCommand()
        : base(
            "inspect",
            "Shows how files were read, what was assumed, and the quality of each meter. It takes weather, holiday and attribute files too.\nExample: loadforecast inspect export.zip --timezone Europe/Brussels",
            "A file for the whole quality report, with a row per meter."
        ) => Add(_saveLayout);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile? output = parsed.GetValue(Out) is { } path ? new OutputFile(path, Files(parsed)) : null;
        ReadingOptions options = Reading.Read(parsed);
        Channel channel = Reading.Channel(parsed);
        string? layoutPath = parsed.GetValue(_saveLayout);
        OutputFile? layout = layoutPath is null ? null : new OutputFile(layoutPath, Files(parsed), _saveLayout.Name);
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
        layout?.Write(writer =>
            writer.Write(Layout.Of(Path.GetFileNameWithoutExtension(layoutPath!), options, reports[0].Columns).ToJson())
        );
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
        FileContent holds = Recognition.Of(content, report.Name, report.Options).Content;
        if (holds == FileContent.Readings)
        {
            files.Add(content, report, new Work(Cancellation: cancellation));
            return;
        }

        string found = holds switch
        {
            FileContent.Weather => InWords(WeatherContents.Of(WeatherFile.Read(content, report))),
            FileContent.Prices => $"prices for intervals of {PriceFile.Read(content, report).Grid.Minutes} minutes",
            FileContent.ExternalForecast =>
                $"a forecast of load, in {Wording.Count(ExternalForecastFile.Read(content, report).Count, "issue")}",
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
