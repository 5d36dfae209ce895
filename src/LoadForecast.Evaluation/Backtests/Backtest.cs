using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Evaluation.Backtests;

public sealed record BacktestOutcome(ForecastSet Forecasts, Scorecard Scores, IReadOnlyList<WeatherStress> Stress);

/// <summary>
/// Replays a test period. A model is fitted once, on what was known at the first origin's cut-off, and then forecasts from
/// each origin with what was known at that one's. The stages can run apart, as jobs do, or in one go.
/// </summary>
public sealed class Backtest
{
    private readonly int _seed;

    public Backtest(Dataset data, Split split, ForecastTask task, int seed)
    {
        Data = data.From(split.TrainFrom);
        Task = task;
        Origins = task.Origins(Data.Calendar.StartOf(split.TestFrom), Data.Calendar.EndOf(split.TestTo), Data.Calendar);
        _seed = seed;
        if (Data.Meters.All(meter => meter.Load.Between(Origins[0].Start, Origins[^1].End).IsEmpty))
        {
            throw new InputException(
                $"No meter has a reading from {split.TestFrom:uuuu-MM-dd} to {split.TestTo:uuuu-MM-dd}, so there is nothing to score. Choose another test period."
            );
        }
    }

    public Dataset Data { get; }

    public ForecastTask Task { get; }

    public IReadOnlyList<Origin> Origins { get; }

    /// <summary>Whether the temperature covers enough of the training period for models to use it.</summary>
    public bool HasWeather => Data.Weather.TemperatureShare(Data.First, Origins[0].Cutoff) > Weather.NeededShare;

    public TrainingPlan Plan(Entry entry) => Plan(entry, saved: null);

    public TrainingPlan Plan(Entry entry, Grouping? saved) =>
        TrainingPlan.Make(entry, Data, Task, Origins[0].Cutoff, _seed, saved);

    public Forecaster Train(Entry entry, TrainingPlan plan, Work work) => new Trainer(entry, plan, Data).FitAll(work);

    public ForecastSet Forecast(Forecaster forecaster, Work work) =>
        forecaster.Plan.Cutoff <= Origins[0].Cutoff
            ? forecaster.Forecast(Data, Origins, forecaster.NewState(), work)
            : throw new ArgumentException("The model was trained on readings from after the first cut-off.", nameof(forecaster));

    /// <summary>Forecasts the test period and scores it, with the weather stress test if the entry asks for one.</summary>
    public BacktestOutcome Test(Forecaster forecaster, Work work)
    {
        double share = forecaster.Entry.Options.Boolean(CommonOptions.StressTest) ? 0.1 : 1;
        ForecastSet forecasts = Forecast(forecaster, work.Part(0, share));
        Scorecard scores = Score(forecasts, forecaster.Plan);
        return new BacktestOutcome(forecasts, scores, WeatherStress.Of(this, forecaster, scores.Meters, work.Part(share, 1)));
    }

    public Scorecard Score(ForecastSet forecasts, TrainingPlan plan) => Scorecard.Of(Data, forecasts, plan.Fallback);
}
