using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Neural;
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
        "next|day|4h|7d|month|year",
        "The next interval, the whole local day, any number of hours or days, or a calendar month or year. day if not given."
    );
    private readonly Option<string> _trainFrom = Text("--train-from", "DATE", "Ignore the readings before this local date.");
    private readonly Option<string> _delay = Text(
        "--delay",
        "HOURS",
        "How long before each origin the known readings end. If not given, they end at the issue time."
    );
    private readonly Option<string> _issueTime = Text(
        "--issue-time",
        "HH:MM",
        "The local time, on the day before the origin, at which each forecast is made. The origin itself if not given."
    );
    private readonly Option<string[]> _weatherForecasts = new("--weather-forecasts")
    {
        Description = "Weather forecasts: a table like that of --weather, with the column issued_at. May be repeated.",
        HelpName = "FILE",
    };
    private readonly Option<string> _targetWeather = Text(
        "--target-weather",
        "issued|recorded|climate",
        "What is known of the weather after the issue time. If not given, issued where there are weather forecasts, and else climate for a month or year and recorded for the rest."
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
        Array.ForEach<Option>(
            [_models, _horizon, _settings, _issueTime, _delay, _weatherForecasts, _targetWeather, _seed, _trainFrom],
            Add
        );

    protected LocalDate? TrainFrom(ParseResult parsed) => Date(parsed, _trainFrom);

    protected int Seed(ParseResult parsed) => Typed.Number<int>(parsed.GetValue(_seed), _seed.Name);

    protected ForecastSpec Spec(ParseResult parsed) =>
        new(
            parsed.GetValue(_horizon) is { } horizon ? Horizon.Parse(horizon) : Horizon.Day,
            Typed.Number<double>(parsed.GetValue(_delay), _delay.Name),
            Typed.Time(parsed.GetValue(_issueTime), _issueTime.Name),
            Reading.Channel(parsed)
        );

    protected string[] WeatherForecasts(ParseResult parsed) => parsed.GetValue(_weatherForecasts) ?? [];

    protected override IEnumerable<string> Inputs(ParseResult parsed) => [.. base.Inputs(parsed), .. WeatherForecasts(parsed)];

    protected TargetWeather TargetWeatherOf(ParseResult parsed, Dataset data, Horizon horizon) =>
        parsed.GetValue(_targetWeather)?.Trim().ToLowerInvariant() switch
        {
            null when data.Weather.HasForecasts => TargetWeather.Issued,
            null => horizon.IsLong ? TargetWeather.Climate : TargetWeather.Recorded,
            "issued" when data.Weather.HasForecasts => TargetWeather.Issued,
            "issued" => throw new InputException(
                $"{_targetWeather.Name} issued needs weather forecasts. Give them with {_weatherForecasts.Name}."
            ),
            "recorded" => TargetWeather.Recorded,
            "climate" => TargetWeather.Climate,
            var other => throw new InputException(
                $"{_targetWeather.Name} cannot be {InputException.Quote(other)}. Choose one of issued, recorded, climate."
            ),
        };

    protected IReadOnlyList<Entry> Entries(ParseResult parsed, Horizon horizon)
    {
        IReadOnlyList<Entry> entries = EntryArguments.Resolve(
            parsed.GetValue(_models) is [_, ..] models ? models : [ModelCatalogue.Default],
            parsed.GetValue(_settings) ?? [],
            horizon
        );
        if (entries.Any(TrainingDevice.CanUseGpu) && TrainingDevice.Warning is { } warning)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        return entries;
    }
}
