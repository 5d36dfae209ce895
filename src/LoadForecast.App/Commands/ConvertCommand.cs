using System.CommandLine;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Readings;

namespace LoadForecast.App.Commands;

internal sealed class ConvertCommand()
    : MeterFileCommand(
        "convert",
        "Writes meter files as they were understood: meter_id,timestamp,kwh, sorted, in UTC.\nExample: loadforecast convert june.xlsx july.csv --timezone Europe/Berlin --out readings.csv",
        "The file to write. Standard output if not given."
    )
{
    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        (var output, Channel channel) = (new OutputFile(parsed.GetValue(Out), Files(parsed)), Reading.Channel(parsed));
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
