using System.CommandLine;
using LoadForecast.App.Commands;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.App.DemandResponse;

/// <summary>A command that must know of past events, since their days are no guide to ordinary load.</summary>
internal abstract class ResponseCommand : DatasetCommand
{
    private readonly Option<string> _events = Text("--events", "FILE", "A table of events: start, end and perhaps a label.");

    protected ResponseCommand(string name, string description)
        : base(name, description, "The file to write. Standard output if not given.") => Add(_events);

    protected static Option<string[]> Several(string name, string value, string help) =>
        new(name)
        {
            Description = help,
            HelpName = value,
            AllowMultipleArgumentsPerToken = true,
        };

    protected static Work OnAllCores(CancellationToken cancellation) => new(Environment.ProcessorCount, null, cancellation);

    protected static EventSpan[] Spans(IEnumerable<EventTime> events, Dataset data) =>
        [.. EventTime.InOrder(events, data.Calendar.Grid, data.Calendar.Zone).Select(time => time.On(data.Calendar.Grid))];

    protected override IEnumerable<string> Inputs(ParseResult parsed) =>
        parsed.GetValue(_events) is { } path ? base.Inputs(parsed).Append(path) : base.Inputs(parsed);

    protected IReadOnlyList<EventTime> ListedEvents(ParseResult parsed)
    {
        var options = new ReadingOptions
        {
            TimeZone = Zone(parsed).Id,
            DateOrder = Reading.Read(parsed).DateOrder,
            Encoding = Reading.Read(parsed).Encoding,
        };
        return parsed.GetValue(_events) is { } path ? InputFiles.Read(path, options, EventFile.Read) : [];
    }
}
