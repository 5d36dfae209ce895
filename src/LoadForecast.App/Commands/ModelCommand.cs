using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using NodaTime;

namespace LoadForecast.App.Commands;

/// <summary>A command that fits models to meter files. It holds the options that <c>backtest</c> and <c>forecast</c> share.</summary>
internal abstract class ModelCommand : DatasetCommand
{
    private readonly Option<string[]> _models = new("--model")
    {
        Description = $"One or more models; 'loadforecast models' lists them. {ModelCatalogue.Default} if not given.",
        HelpName = "ID",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> _horizon = Text(
        "--horizon",
        "next|day",
        "The next interval, or the whole local day. day if not given."
    );
    private readonly Option<string> _trainFrom = Text("--train-from", "DATE", "Ignore the readings before this local date.");
    private readonly Option<string> _delay = Text(
        "--delay",
        "HOURS",
        "How long before each origin the known readings end. 0 if not given."
    );
    private readonly Option<string> _seed = Text("--seed", "N", "The same seed gives the same forecasts. 0 if not given.");

    private readonly Option<string[]> _settings = new("--set")
    {
        Description = "An option for each model that has it, or MODEL.KEY=VALUE for one. May be repeated.",
        HelpName = "KEY=VALUE",
        AllowMultipleArgumentsPerToken = true,
    };

    protected ModelCommand(string name, string description, string outHelp)
        : base(name, description, outHelp) =>
        Array.ForEach<Option>([_models, _horizon, _settings, _delay, _seed, _trainFrom], Add);

    protected LocalDate? TrainFrom(ParseResult parsed) => Date(parsed, _trainFrom);

    protected int Seed(ParseResult parsed) => Typed.Number<int>(parsed.GetValue(_seed), _seed.Name);

    protected ForecastTask ForecastTask(ParseResult parsed) =>
        new(
            parsed.GetValue(_horizon)?.ToLowerInvariant() switch
            {
                "next" => Horizon.Next,
                "day" or null => Horizon.Day,
                var other => throw new InputException($"Unknown horizon {InputException.Quote(other)}. Choose next or day."),
            },
            Typed.Number<double>(parsed.GetValue(_delay), _delay.Name)
        );

    protected IReadOnlyList<Entry> Entries(ParseResult parsed, Horizon horizon) =>
        EntryArguments.Resolve(
            parsed.GetValue(_models) is [_, ..] models ? models : [ModelCatalogue.Default],
            parsed.GetValue(_settings) ?? [],
            horizon
        );
}
