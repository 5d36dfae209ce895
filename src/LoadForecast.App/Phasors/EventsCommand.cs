using System.CommandLine;
using LoadForecast.App.Commands;
using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Phasors;
using LoadForecast.Formats.Reports;
using LoadForecast.Grid;

namespace LoadForecast.App.Phasors;

internal sealed class EventsCommand : Command
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description =
            "CSV, plain or in gzip or zip: a timestamp, epoch time or a sample number, then a column for each channel. Several files are joined on time.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _channels = new("--channels")
    {
        Description = "Use only the columns whose names match. All that hold numbers if not given.",
        HelpName = "REGEX",
    };
    private readonly Option<string> _window = new("--window")
    {
        Description = "The length of the sliding window. Chosen from the recording if not given.",
        HelpName = "SAMPLES",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write. Standard output if not given.",
        HelpName = "CSV",
    };

    public EventsCommand()
        : base(
            "events",
            "Finds grid events in phasor measurements (PMU data).\nExample: loadforecast events pmu1.csv pmu2.csv --channels 'L.-Mag' --out events.csv"
        )
    {
        Add(_files);
        Add(_channels);
        Add(_window);
        Add(_out);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string[] paths = parsed.GetRequiredValue(_files);
        var output = new OutputFile(parsed.GetValue(_out), paths);
        int? length = parsed.GetValue(_window) is { } typed ? Typed.Number<int>(typed, "--window") : null;
        using var files = new PhasorFiles(parsed.GetValue(_channels));
        FileReport[] reports = [.. paths.Select(path => new FileReport(path, new ReadingOptions()))];
        foreach ((string path, FileReport report) in paths.Zip(reports))
        {
            InputFiles.Open(path, report, content => files.Add(content, report, new Work(Cancellation: cancellation)));
        }

        JoinedRecording recording = files.Join();
        IReadOnlyList<PhasorChannel> channels = recording.Channels;
        RecordingTiming timing = recording.Timing;
        var window = Window.For(channels.Count, timing.Samples, length);
        InputFiles.Tell(reports);
        int angles = channels.Count(channel => channel.IsAngle);
        string rate = timing.Period is { } period ? $" at {1 / period:G4} a second" : "";
        Console.Error.WriteLine(
            $"note: {channels.Count} channels, of which {angles} are angles, and {timing.Samples:N0} samples{rate}. "
                + $"The window is {window.Length} samples, and the first is learnt from, not searched."
        );

        var detector = new EventDetector(channels, window) { OnRadius = (_, _) => cancellation.ThrowIfCancellationRequested() };
        GridEvent[] events = [.. detector.Run(recording.Samples()).OrderBy(found => found.Start)];
        output.Write(writer => TableCsv.Write(writer, GridEventTable.Columns, GridEventTable.Rows(events, channels, timing)));
        Console.Error.WriteLine($"Found {Wording.Count(events.Length, "event")}.");
    }
}
