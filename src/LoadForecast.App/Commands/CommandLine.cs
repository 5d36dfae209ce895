using System.CommandLine;
using System.CommandLine.Invocation;
using LoadForecast.App.Demo;
using LoadForecast.Core;

namespace LoadForecast.App.Commands;

internal static class CommandLine
{
    private const int BadInput = 2, Interrupted = 130;

    public static async Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand("Forecasts electricity load from smart-meter readings, and shows how accurate the forecasts are.")
        {
            new DemoCommand(),
            new ModelsCommand(),
            new ConvertCommand(),
            new BacktestCommand(),
            new ForecastCommand(),
        };
        ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Action is ParseErrorAction
                ? throw UsageFault(parsed)
                : await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(20) });
        }
        catch (InputException fault)
        {
            await Console.Error.WriteLineAsync($"error: {fault.Message}");
            return BadInput;
        }
        catch (OperationCanceledException)
        {
            await Console.Error.WriteLineAsync("Stopped.");
            return Interrupted;
        }
    }

    // The parser would print every consequence of one slip, and then the whole help.
    private static InputException UsageFault(ParseResult parsed)
    {
        string command = parsed.CommandResult.Command is RootCommand ? "" : $"{parsed.CommandResult.Command.Name} ";
        string cause = parsed.UnmatchedTokens is [var unknown, ..] ? $"Unknown command or option {InputException.Quote(unknown)}." : parsed.Errors[0].Message;
        return new InputException($"{InputException.Printable(cause)} See 'loadforecast {command}--help'.");
    }
}
