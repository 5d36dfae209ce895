using System.CommandLine;
using LoadForecast.Formats.Readings;

namespace LoadForecast.App.Commands;

internal sealed class ConvertCommand()
    : MeterFileCommand(
        "convert",
        "Writes meter files as they were understood: meter_id,timestamp,kwh, sorted, in UTC.\nExample: loadforecast convert june.csv july.csv --out readings.csv",
        "The file to write. Standard output if not given."
    )
{
    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        _ = Zone(parsed); // Every stamp carries its own offset, but a wrong name is still a fault.
        var output = new OutputFile(parsed.GetValue(Out), Files(parsed));
        MeterReadings readings = InputFiles.Readings(Files(parsed));
        output.Write(writer => ReadingsCsv.Write(writer, readings.Grid, readings.Meters));
    }
}
