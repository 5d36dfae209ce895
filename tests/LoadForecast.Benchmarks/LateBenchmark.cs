using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Models;
using NodaTime;

namespace LoadForecast.Benchmarks;

/// <summary>What a model that was trained with no delay loses in live use, when the readings are days late. It forecasts every other day of the last 56.</summary>
internal static class LateBenchmark
{
    private const int LiveDays = 56;

    public static void Run(Dataset data, LocalDate lastDay, string model, IReadOnlyDictionary<string, string> settings)
    {
        var work = new Work(Environment.ProcessorCount);
        LocalDate first = lastDay.PlusDays(1 - LiveDays);
        var backtest = new Backtest(data, new Split(data.FirstDay, first, lastDay), new ForecastSpec(Horizon.Day), seed: 0);
        Entry entry = Catalogue.All.Entry(model, Horizon.Day, settings);
        Forecaster forecaster = backtest.Train(entry, backtest.Plan(entry), work);

        LiveScore Score(LocalDate day, int lateDays)
        {
            Dataset known = data.Between(data.First, data.Calendar.StartOf(day.PlusDays(-lateDays)));
            int start = data.Calendar.StartOf(day);
            var forecast = LiveForecast.Make(
                forecaster,
                known,
                start,
                data.Calendar.Grid.StartOf(start),
                forecaster.NewState(),
                work
            );
            return LiveScore.Of(data, [forecast.View.Origin], forecast.Totals[0], forecast.Meters);
        }

        Console.WriteLine("days late | total's bias | total's WAPE | week-mean's | meters' WAPE | week-mean's");
        foreach (int lateDays in (int[])[0, 1, 3, 6])
        {
            LiveScore[] days = [.. Enumerable.Range(0, LiveDays / 2).Select(day => Score(first.PlusDays(2 * day), lateDays))];
            (LiveError total, LiveError meters) = (
                LiveError.Sum(days.Select(day => day.Total)),
                LiveError.Sum(days.Select(day => day.Meters))
            );
            Console.WriteLine(
                $"{lateDays} | {total.Bias:0.0} | {total.Wape:0.0} | {total.BaselineWape:0.0} | {meters.Wape:0.0} | {meters.BaselineWape:0.0}"
            );
        }
    }
}
