using System.CommandLine;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.App.Commands;

/// <summary>A command that reads meter files and writes CSV.</summary>
internal abstract class MeterFileCommand : Command
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description =
            "Meter files, named before the options: CSV with meter_id,timestamp,kwh, plain or gzip. A later file revises an earlier one.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _timeZone = new("--timezone")
    {
        Description = "The meters' time zone, which sets local days. UTC if not given.",
        HelpName = "IANA",
    };

    protected MeterFileCommand(string name, string description, string outHelp)
        : base(name, description)
    {
        Out = new Option<string>("--out") { Description = outHelp, HelpName = "CSV" };
        Add(_files);
        Add(_timeZone);
        Add(Out);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    protected Option<string> Out { get; }

    protected abstract void Run(ParseResult parsed, CancellationToken cancellation);

    protected string[] Files(ParseResult parsed) => parsed.GetRequiredValue(_files);

    protected DateTimeZone Zone(ParseResult parsed) =>
        parsed.GetValue(_timeZone) is { } name ? TimeZones.Named(name) : DateTimeZone.Utc;
}
