using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Tests;

/// <summary>A backtest over the data's last days, with the fitted model and its forecasts.</summary>
internal sealed record Trial(Backtest Backtest, Forecaster Forecaster, ForecastsByLead ByLead)
{
    // Whichever of these options a model has is turned down, to keep its training short.
    private const string QuickSettings =
        "epochs=2 windows=300 samples=200 tries=1 max_p=1 max_q=1 selected=3 runs=1 day_runs=1 steps=20 trees=10 passes=4 folds=2 rbm_epochs=1 budget_minutes=0.01";

    public ForecastSet Forecasts => ByLead.Nearest;

    public Scores Scores => Backtest.Score(ByLead, Forecaster.Plan).Meters;

    /// <param name="model">An id, then any settings: "lstm epochs=2".</param>
    public static Trial Run(string model, Dataset data, ForecastSpec spec, int testDays = 2, int seed = 0, int threads = 1) =>
        Run(
            Catalogue.All.Entry(model.Split(' ')[0], spec.Horizon, Synthetic.Settings(model[model.Split(' ')[0].Length..])),
            data,
            spec,
            testDays,
            seed,
            threads
        );

    /// <summary>The same, with very little training.</summary>
    public static Trial Quick(string model, Dataset data, ForecastSpec spec, int testDays = 2, int seed = 0, int threads = 1)
    {
        ModelDescriptor descriptor = Catalogue.All.Describe(model.Split(' ')[0]);
        IEnumerable<string> quick = QuickSettings
            .Split(' ')
            .Where(setting => descriptor.Option(setting.Split('=')[0]) is not null);
        return Run(string.Join(' ', quick.Prepend(model)), data, spec, testDays, seed, threads);
    }

    public static Trial Run(Entry entry, Dataset data, ForecastSpec spec, int testDays, int seed, int threads)
    {
        var backtest = new Backtest(
            data,
            new Split(data.FirstDay, data.LastDay.PlusDays(1 - testDays), data.LastDay),
            spec,
            seed,
            data.Weather.HasForecasts ? TargetWeather.Issued : TargetWeather.Recorded
        );
        Forecaster forecaster = backtest.Train(entry, backtest.Plan(entry), new Work(threads));
        return new Trial(backtest, forecaster, backtest.Forecast(forecaster, new Work(threads)));
    }

    /// <summary>Every number in a forecast set between two steps: forecasts, quantiles, explanations and totals.</summary>
    public static float[] Numbers(ForecastSet forecasts, int first = 0, int end = int.MaxValue) =>
        [
            .. forecasts
                .Meters.Concat(forecasts.Totals.Select(total => total.Sum))
                .SelectMany(meter => meter.Quantiles.Concat([meter.Values, meter.FromCalendar, meter.FromWeather]))
                .Concat(forecasts.Totals.Select(total => total.Direct))
                .SelectMany(series => series.Between(first, end).Values.ToArray()),
        ];

    /// <summary>Every number that was forecast from the first so many origins.</summary>
    public float[] NumbersOfFirst(int origins) =>
        [.. Enumerable.Range(0, origins).SelectMany(origin => Numbers(ByLead.From(origin)))];

    public IReadOnlyList<string> Notes => ModelNotes.Of(Forecaster);

    public MeterForecast Of(string meterId) => Forecasts.Meters.Single(meter => meter.MeterId == meterId);
}
