using System.CommandLine;
using System.Diagnostics;
using LoadForecast.App.Terminal;
using LoadForecast.Core;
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
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile output = Output(parsed);
        ForecastSpec spec = Spec(parsed);
        IReadOnlyList<Entry> entries = Entries(parsed, spec.Horizon);
        (LocalDate? trainFrom, LocalDate? testFrom, LocalDate? testTo) = (
            TrainFrom(parsed),
            Date(parsed, _testFrom),
            Date(parsed, _testTo)
        );
        int seed = Seed(parsed);
        Dataset data = ReadData(parsed, cancellation, WeatherForecasts(parsed));
        var split = Split.Choose(data.FirstDay, data.LastDay, trainFrom, testFrom, testTo);
        var backtest = new Backtest(data, split, spec, seed, TargetWeatherOf(parsed, data));

        // Planning finds what is wrong with any entry before the first one trains.
        var plans = entries.ToDictionary(entry => entry, backtest.Plan);
        Console.WriteLine(Summaries.Of(backtest.Data));
        Console.WriteLine($"Split: {split}. {Summaries.Of(spec)}");
        WarnOfWeatherGaps(parsed, data, backtest.Data.First, Math.Min(data.End, data.Calendar.EndOf(split.TestTo)));

        BacktestResult Test(Entry entry, Work work)
        {
            long started = Stopwatch.GetTimestamp();
            Forecaster forecaster = backtest.Train(entry, plans[entry], work.Part(0, 0.9));
            TimeSpan training = Stopwatch.GetElapsedTime(started);
            (ForecastsByLead forecasts, Scorecard scores, IReadOnlyList<WeatherStress> stress) = backtest.Test(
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
                UsesWeather = forecaster.Weather.Count > 0,
                WithWeatherForecast = spec.IssueTime is null
                    ? null
                    : SimulatedWeatherForecast.Of(backtest, forecaster, work.Part(1, 1)),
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
        foreach (string note in results.SelectMany(result => result.Notes))
        {
            Console.WriteLine(note);
        }

        if (results.All(result => result.Stress is []) && entries.Any(entry => entry.Options.Boolean(CommonOptions.StressTest)))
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
            string warning in results.Any(result => result.UsesWeather) ? ForecastWarnings.Of(backtest.Data, backtest.Views) : []
        )
        {
            Console.Error.WriteLine($"warning: {warning}");
        }
    }
}
