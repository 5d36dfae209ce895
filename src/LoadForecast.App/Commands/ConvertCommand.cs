using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Readings;

namespace LoadForecast.App.Commands;

internal sealed class ConvertCommand : MeterFileCommand
{
    private readonly Option<string[]> _weather = new("--weather")
    {
        Description =
            "Weather records or forecasts to write instead of readings, as location,timestamp,temperature_c and so on. May be repeated.",
        HelpName = "FILE",
    };

    public ConvertCommand()
        : base(
            "convert",
            "Writes meter files as they were understood: meter_id,timestamp,kwh, sorted, in UTC. It takes weather files too.\nExample: loadforecast convert june.xlsx july.csv --timezone Europe/Berlin --out readings.csv",
            "The file to write. Standard output if not given.",
            needsFiles: false
        ) => Add(_weather);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        switch (Files(parsed), parsed.GetValue(_weather) ?? [])
        {
            case ([], []):
                throw new InputException("There is nothing to convert. Name a meter file, or a weather file after --weather.");
            case (_, []):
                ConvertReadings(parsed, cancellation);
                break;
            case ([], var weather):
                ConvertWeather(parsed, weather);
                break;
            default:
                throw new InputException(
                    "Readings and weather cannot be written to one file. Convert them one after the other, with --weather before each weather file."
                );
        }
    }

    private void ConvertWeather(ParseResult parsed, string[] paths)
    {
        var output = new OutputFile(parsed.GetValue(Out), paths);

        // A later file revises the measures that it has.
        WeatherRecord[] rows =
        [
            .. paths
                .SelectMany(path => InputFiles.Read(path, Reading.Read(parsed), WeatherFile.Read))
                .GroupBy(row => (row.Location.ToUpperInvariant(), row.IssuedAt, row.Time, row.IsWholeDay))
                .Select(same =>
                    same.Last().With(measure => same.Select(row => row[measure]).LastOrDefault(float.IsFinite, float.NaN))
                ),
        ];
        output.Write(writer => WeatherCsv.Write(writer, rows));
    }

    private void ConvertReadings(ParseResult parsed, CancellationToken cancellation)
    {
        var output = new OutputFile(parsed.GetValue(Out), Files(parsed));
        Channel channel = Reading.Channel(parsed);
        IReadOnlyList<MeterReadings> sent = InputFiles.Readings(Files(parsed), Reading.Read(parsed), cancellation);
        IEnumerable<(MeterReadings Sent, Meter Meter)> meters = InputFiles.InChannel(sent, channel);
        if (sent.Select(meter => meter.Grid.Minutes).Distinct().Order().ToArray() is [_, _, ..] intervals)
        {
            Console.Error.WriteLine(
                $"warning: The meters have intervals of {string.Join(" and ", intervals)} minutes. Each keeps its own."
            );
        }

        output.Write(writer =>
        {
            writer.Write(ReadingsCsv.Header);
            foreach ((MeterReadings readings, Meter meter) in meters)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadingsCsv.WriteRows(writer, readings.Grid, meter);
            }
        });
    }
}
