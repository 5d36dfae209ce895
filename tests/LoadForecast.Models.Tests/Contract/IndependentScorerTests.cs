using System.Text.Json;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Forecasts;

namespace LoadForecast.Models.Tests.Contract;

public class IndependentScorerTests
{
    // The London case has gaps and a 25-hour day, and the Sydney one has quantiles and a meter that reads zero.
    [Theory]
    [InlineData("sgsc-next", "Australia/Sydney", "next", 9, "bpnn-t loss=quantile epochs=2", 10)]
    [InlineData("london-day", "Europe/London", "day", 92, "week-mean", 5)]
    public async Task The_scores_agree_with_the_independent_scorer(
        string benchmark,
        string zone,
        string horizon,
        int testDays,
        string model,
        int figures
    )
    {
        string scorer = Prerequisites.Shared("bench/score.py"),
            python = await Prerequisites.PythonWithPandasAsync();
        await using FileStream file = File.OpenRead(Prerequisites.Shared($"data/{benchmark.Split('-')[0]}/readings.csv.gz"));
        var readings = MeterFiles.Read(file, new(benchmark, new()));

        // The scorer's total leaves out each missing reading. Ours does so only for customers, and would count a silent leaver as an error.
        Dictionary<string, string> staying = new() { ["supply_from"] = "2010-01-01", ["supply_to"] = "2015-12-31" };
        Trial trial = Trial.Run(
            model,
            new Dataset(
                readings[0].Grid,
                TimeZones.Named(zone),
                readings.Select(meter => new Meter(meter.Id, meter.Registers[0].Kwh) { Attributes = staying })
            ),
            new ForecastSpec(Horizon.Parse(horizon)),
            testDays
        );
        using var folder = new TempFolder();
        await using (StreamWriter writer = File.CreateText(folder.PathOf("forecasts.csv")))
        {
            ForecastCsv.Write(writer, Channel.Import, [(model, trial.ByLead)]);
        }

        Outcome outcome = await Processes.RunAsync(python, "-B", scorer, benchmark, folder.PathOf("forecasts.csv"));

        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Errors);
        Dictionary<string, double> theirs = JsonSerializer.Deserialize<Dictionary<string, double>>(outcome.Output)!;
        Scorecard card = trial.Backtest.Score(trial.ByLead, trial.Forecaster.Plan);
        Scores s = card.Meters;
        (string Name, double? Value)[] ours =
        [
            ("rmse", s.Rmse),
            ("mae", s.Mae),
            ("wape", s.Wape),
            ("mape", s.Mape),
            ("sum_mape", card.Totals[0].SumOfForecasts.Mape),
            ("pinball", s.Pinball),
            ("cover80", s.Cover80),
            ("cover90", s.Cover90),
            ("winkler50", s.Winkler50),
            ("winkler90", s.Winkler90),
        ];
        Assert.Equal(theirs["points"], s.Points);
        Assert.All(ours[..figures], score => Assert.Equal(1, score.Value!.Value / theirs[score.Name], 1e-5));
    }
}
