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
            "Meter files, named before the options: CSV, xlsx, Parquet, NEM12, EIEP, MSCONS or Green Button, plain or in gzip or zip. A later file revises an earlier one.",
    };

    protected MeterFileCommand(string name, string description, string outHelp, bool needsFiles = true)
        : base(name, description)
    {
        _files.Arity = needsFiles ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore;
        Out = new Option<string>("--out") { Description = outHelp, HelpName = "CSV" };
        Add(_files);
        Add(Out);
        foreach (Option option in Reading.Options)
        {
            Add(option);
        }

        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    protected Option<string> Out { get; }

    protected ReadingArguments Reading { get; } = new();

    protected abstract void Run(ParseResult parsed, CancellationToken cancellation);

    protected string[] Files(ParseResult parsed) => parsed.GetValue(_files) ?? [];

    protected DateTimeZone Zone(ParseResult parsed) =>
        Reading.Read(parsed).TimeZone is { } name ? TimeZones.Named(name) : DateTimeZone.Utc;
}
