using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Core.Market;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Market;

namespace LoadForecast.App.Commands;

/// <summary>The options that bring rivals' forecasts and prices to a backtest.</summary>
internal sealed class MarketArguments
{
    private readonly Option<string[]> _rivals = new("--compare")
    {
        Description =
            "Someone else's forecast, to score beside the models: timestamp,kwh of the total, perhaps with meter_id and issued_at. May be repeated.",
        HelpName = "NAME=FILE",
    };

    private readonly Option<string[]> _prices = new("--prices")
    {
        Description =
            "Prices for a MWh, to give the cost of each forecast's errors: timestamp,day_ahead,short,long. May be repeated.",
        HelpName = "FILE",
    };

    public IEnumerable<Option> Options => [_rivals, _prices];

    public IEnumerable<string> Files(ParseResult parsed) =>
        [.. NamedFiles(parsed).Select(rival => rival.Path), .. parsed.GetValue(_prices) ?? []];

    /// <summary>Files of one name are one rival's.</summary>
    public ExternalForecast[] Rivals(ParseResult parsed, ReadingOptions options, IEnumerable<string> models) =>
        [
            .. NamedFiles(parsed)
                .GroupBy(rival => rival.Name, rival => rival.Path)
                .Select(rival =>
                    models.Contains(rival.Key)
                        ? throw new InputException($"{_rivals.Name} has the name of the model {rival.Key}. Choose another name.")
                        : new ExternalForecast(
                            rival.Key,
                            [.. rival.SelectMany(path => InputFiles.Read(path, options, ExternalForecastFile.Read))]
                        )
                ),
        ];

    public Prices[] Prices(ParseResult parsed, ReadingOptions options) =>
        [.. (parsed.GetValue(_prices) ?? []).Select(path => InputFiles.Read(path, options, PriceFile.Read))];

    private IEnumerable<(string Name, string Path)> NamedFiles(ParseResult parsed) =>
        (parsed.GetValue(_rivals) ?? []).Select(pair =>
            pair.Split('=', 2) is [var name, var path]
                ? (Typed.Name(name, $"the forecast in {_rivals.Name}", ExternalForecast.LongestName), path)
                : throw new InputException(
                    $"{_rivals.Name} cannot be {InputException.Quote(pair)}. Give a name and a file, like vendor=forecast.csv."
                )
        );
}
