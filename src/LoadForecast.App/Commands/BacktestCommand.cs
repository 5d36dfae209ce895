using System.CommandLine;
using System.Diagnostics;
using LoadForecast.App.Terminal;
using LoadForecast.Core;
using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using NodaTime;

namespace LoadForecast.App.Commands;

internal sealed class BacktestCommand : ModelCommand
{
    private readonly Option<string> _testFrom = Text(
        "--test-from",
        "DATE",
        "The first local day to test. If not given, the last fifth of the data is tested."
    );
    private readonly Option<string> _testTo = Text(
        "--test-to",
        "DATE",
        "The last local day to test. The data's last if not given."
    );
    private readonly Option<string> _retrainEvery = Text(
        "--retrain-every",
        "DAYS",
        "Fit each model again every so many test days, as a deployment would. If not given, it is fitted once."
    );

    private readonly Option<string> _scores = Text("--scores", "CSV", "Also write each model's scores and costs to this file.");

    private readonly MarketArguments _market = new();

    public BacktestCommand()
        : base(
            "backtest",
            "Trains on earlier days, forecasts later ones as if they were unknown, and prints the scores.\n"
                + "Example: loadforecast backtest readings.csv --model week-mean lstm --horizon next --timezone Europe/London",
            "Also write every forecast to this file."
        )
    {
        Add(_testFrom);
        Add(_testTo);
        Add(_retrainEvery);
        Array.ForEach([.. _market.Options, _scores], Add);
    }

    protected override IEnumerable<string> Inputs(ParseResult parsed) => [.. base.Inputs(parsed), .. _market.Files(parsed)];

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile output = Output(parsed);
        OutputFile scoreFile = new(parsed.GetValue(_scores), Inputs(parsed).Append(parsed.GetValue(Out) ?? ""), _scores.Name);
        ForecastSpec spec = Spec(parsed);
        IReadOnlyList<Entry> entries = Entries(parsed, spec.Horizon);
        LocalDate? trainFrom = TrainFrom(parsed);
        LocalDate? testFrom = Date(parsed, _testFrom);
        LocalDate? testTo = Date(parsed, _testTo);
        int seed = Seed(parsed);
        int? retrainEvery = RetrainingSchedule.Checked(Typed.OptionalNumber(parsed.GetValue(_retrainEvery), _retrainEvery.Name));
        ExternalForecast[] rivals = _market.Rivals(
            parsed,
            ContextOptions(parsed),
            entries.Select(entry => entry.Model.Id).Append(ModelCatalogue.Baseline)
        );
        Prices[] prices = _market.Prices(parsed, ContextOptions(parsed));
        Dataset data = ReadData(parsed, cancellation, WeatherForecasts(parsed));
        var split = Split.Choose(data.FirstDay, data.LastDay, trainFrom, testFrom, testTo, spec.Horizon);
        var schedule = new RetrainingSchedule(split, retrainEvery);
        var backtest = new Backtest(data, split, spec, seed, TargetWeatherOf(parsed, data, spec.Horizon));

        // Planning finds what is wrong with any entry before the first one trains.
        var plans = entries.ToDictionary(entry => entry, backtest.Plan);
        Console.WriteLine(Summaries.Of(backtest.Data));
        Console.WriteLine($"Split: {split}. {Summaries.Of(spec)}");
        Console.WriteLine(
            spec.Horizon.IsLong ? "A model that learns is fitted anew at each origin." : $"Each model is fitted {schedule}."
        );
        WarnOfWeatherGaps(parsed, data, backtest.Data.First, Math.Min(data.End, data.Calendar.EndOf(split.TestTo)));

        BacktestResult Test(Entry entry, Work work)
        {
            long started = Stopwatch.GetTimestamp();
            Forecaster[] fits =
            [
                .. schedule.Days.Select(
                    (day, round) =>
                        backtest.Train(
                            entry,
                            round == 0 ? plans[entry] : backtest.Plan(entry, saved: null, day),
                            work.Part(0.9 * round / schedule.Fits, 0.9 * (round + 1) / schedule.Fits)
                        )
                ),
            ];
            Forecaster forecaster = fits[0];
            Backtest refitted = backtest with { Refits = fits[1..] };
            TimeSpan training = Stopwatch.GetElapsedTime(started);
            (ForecastsByLead forecasts, Scorecard scores, IReadOnlyList<WeatherStress> stress) = refitted.Test(
                forecaster,
                work.Part(0.9, 1)
            );
            return new BacktestResult(
                entry.Model.Id,
                forecasts,
                scores,
                stress,
                [.. Summaries.Notes(forecaster, forecasts)],
                training
            )
            {
                UsesWeather = refitted.WeatherReadBy(forecaster).Count > 0,
                WithWeatherForecast = spec.IssueTime is null
                    ? null
                    : SimulatedWeatherForecast.Of(refitted, forecaster, work.Part(1, 1)),
            };
        }

        BacktestResult[] results = ProgressBars.Run(entries, Test, cancellation);
        if (parsed.GetValue(Out) is not null)
        {
            output.Write(writer =>
                ForecastCsv.Write(writer, spec.Channel, [.. results.Select(result => (result.Model, result.Forecasts))])
            );
        }

        ScoreTables.Print(results, spec);
        var contest = new ContestTables(results, rivals, Prices.Join(prices, data.Calendar.Grid), spec, data.Calendar);
        if (rivals.Length + prices.Length > 0)
        {
            contest.Print(hasPrices: prices is not []);
        }

        if (parsed.GetValue(_scores) is not null)
        {
            scoreFile.Write(contest.Write);
        }

        foreach (string note in results.SelectMany(result => result.Notes).Append(backtest.AbnormalWarning).OfType<string>())
        {
            Console.WriteLine(note);
        }

        if (results.All(result => result.Stress is []) && entries.Any(entry => entry.Options.IsOn(CommonOptions.StressTest)))
        {
            Console.WriteLine("The stress test was skipped, because no model used weather. Give it with --weather.");
        }

        if (data.Weather.Locations.Count > 0)
        {
            Console.WriteLine(
                backtest.HasWeather
                    ? Summaries.Of(backtest.TargetWeather)
                    : "The weather covers no more than half of the training period, which is too little for models to use."
            );
        }

        foreach (
            string warning in results.Any(result => result.UsesWeather)
                ? ForecastWarnings.Of(backtest.Data, backtest.Views, spec.Horizon.IsLong)
                : []
        )
        {
            Console.Error.WriteLine($"warning: {warning}");
        }
    }
}
