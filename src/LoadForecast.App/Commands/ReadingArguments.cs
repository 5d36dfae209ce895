using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.App.Commands;

/// <summary>The options that say how files are to be read. Every command that reads meter files has them all.</summary>
internal sealed class ReadingArguments
{
    private readonly Dictionary<Setting, Option<string[]>> _options = NamedOptions.All.ToDictionary(
        setting => setting.Key,
        setting => new Option<string[]>($"--{setting.Value.Name}")
        {
            Description = setting.Value.Help,
            HelpName = setting.Value.Values,
        }
    );

    private readonly Option<string> _channel = new("--channel")
    {
        Description = "Energy taken from the grid, energy sent to it, or the first less the second. import if not given.",
        HelpName = "import|export|net",
    };

    private readonly Option<string> _layout = new("--layout")
    {
        Description = "A layout from the portal or from inspect --save-layout. Other options go before what it says.",
        HelpName = "FILE",
    };

    // The options are read several times, and a pipe only once.
    private (ParseResult For, ReadingOptions Options)? _read;

    public IEnumerable<Option> Options => [.. _options.Values, _layout, _channel];

    /// <summary>The options that answer a question or overrule an assumption, as they are typed.</summary>
    public static string Usage(Setting setting) =>
        setting switch
        {
            Setting.SkippedHour => $"{Usage(Setting.FileTimeZone)} or --skipped-hour drop",
            _ => $"--{NamedOptions.All[setting].Name} {NamedOptions.All[setting].Values}",
        };

    public Channel Channel(ParseResult parsed) =>
        Typed.Choice<Channel>(parsed.GetValue(_channel), _channel.Name) ?? Core.Metering.Channel.Import;

    public ReadingOptions Read(ParseResult parsed)
    {
        if (_read?.For != parsed)
        {
            ReadingOptions given = NamedOptions.Read(setting => parsed.GetValue(_options[setting]) ?? [], "--");
            _read = (
                parsed,
                parsed.GetValue(_layout) is { } path
                    ? InputFiles.Read(path, given, (content, report) => Layout.Read(content, report.Name)).With(given)
                    : given
            );
        }

        return _read.Value.Options;
    }
}
