using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using LoadForecast.App.DemandResponse;
using LoadForecast.App.Demo;
using LoadForecast.App.Hosting;
using LoadForecast.App.Outlooks;
using LoadForecast.App.Phasors;
using LoadForecast.Core;
using LoadForecast.Platform.Storage;

namespace LoadForecast.App.Commands;

internal static class CommandLine
{
    private const int BadInput = 2;
    private const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand(
            "Forecasts electricity load from smart-meter readings, and shows how accurate the forecasts are."
        )
        {
            new DemoCommand(),
            ServeCommand.Both(),
            ServeCommand.Portal(),
            ServeCommand.Worker(),
            new AdminCommand(),
            new ModelsCommand(),
            new InspectCommand(),
            new ConvertCommand(),
            new WeatherCommand(),
            new BacktestCommand(),
            new ForecastCommand(),
            new OutlookCommand(),
            new CandidatesCommand(),
            new BaselineCommand(),
            new BaselinesCommand(),
            new EventsCommand(),
        };
        ParseResult parsed = root.Parse(
            args is [] ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            return parsed.Action is ParseErrorAction || MistypedOption(parsed) is not null
                ? throw UsageFault(parsed)
                : await parsed.InvokeAsync(
                    new InvocationConfiguration
                    {
                        EnableDefaultExceptionHandler = false,
                        ProcessTerminationTimeout = TimeSpan.FromSeconds(20),
                    }
                );
        }
        catch (InputException fault)
        {
            await Console.Error.WriteLineAsync($"error: {fault.Message}");
            return BadInput;
        }
        catch (Exception fault) when (fault.IsDiskFull())
        {
            await Console.Error.WriteLineAsync("error: The disk is full. Free some space on it, and try again.");
            return BadInput;
        }
        catch (OperationCanceledException)
        {
            await Console.Error.WriteLineAsync("Stopped.");
            return Interrupted;
        }
    }

    // The parser takes a mistyped option for one more file, model or setting.
    private static string? MistypedOption(ParseResult parsed) =>
        parsed.Tokens.FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', _, ..] })?.Value;

    // The parser would print every consequence of one slip, and then the whole help.
    private static InputException UsageFault(ParseResult parsed)
    {
        string command = "";
        for (CommandResult at = parsed.CommandResult; at.Parent is CommandResult parent; at = parent)
        {
            command = $"{at.Command.Name} {command}";
        }

        string cause =
            MistypedOption(parsed) is { } option ? $"Unknown option {InputException.Quote(option)}."
            : parsed.UnmatchedTokens is [var unknown, ..] ? $"Unknown command or argument {InputException.Quote(unknown)}."
            : parsed.Errors[0].SymbolResult is ArgumentResult { Parent: CommandResult, Tokens.Count: 0, Argument.Name: "FILE" }
                ? $"Name a {(parsed.CommandResult.Command is EventsCommand ? "recording" : "meter file")} first, before the options."
            : parsed.Errors[0].Message;
        return new InputException($"{InputException.Printable(cause)} See 'loadforecast {command}--help'.");
    }
}
