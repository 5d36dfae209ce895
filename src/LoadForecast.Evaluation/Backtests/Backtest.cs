using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Evaluation.Backtests;

public sealed record BacktestOutcome(ForecastsByLead Forecasts, Scorecard Scores, IReadOnlyList<WeatherStress> Stress);

/// <summary>
/// Replays a test period. A model is fitted once, on what was known at the first origin's cut-off, and then forecasts from
/// each origin with what was known when that one was issued. The stages can run apart, as jobs do, or in one go.
/// </summary>
public sealed class Backtest
{
    private readonly int _seed;

    public Backtest(Dataset data, Split split, ForecastSpec spec, int seed, TargetWeather weather = TargetWeather.Recorded)
    {
        (Data, Spec, TargetWeather, _seed) = (data.From(split.TrainFrom), spec, weather, seed);
        (int first, int end) = (Data.Calendar.StartOf(split.TestFrom), Data.Calendar.EndOf(split.TestTo));
        if (Data.Meters.All(meter => meter.SuppliedLoad(Data.Calendar).Between(first, end).IsEmpty))
        {
            throw new InputException(
                $"No meter in supply has a reading from {split.TestFrom:uuuu-MM-dd} to {split.TestTo:uuuu-MM-dd}, so there is nothing to score. Choose another test period."
            );
        }

        Views = AsOf.Replay(Data, spec, first, end, weather);
    }

    public Dataset Data { get; }

    public ForecastSpec Spec { get; }

    public TargetWeather TargetWeather { get; }

    /// <summary>One for each origin.</summary>
    public IReadOnlyList<AsOf> Views { get; }

    /// <summary>Whether some measure of the weather covers enough of the training period for models to use it.</summary>
    public bool HasWeather => Data.Weather.Recorded.BestShare(Data.First, Cutoff) > Weather.NeededShare;

    private int Cutoff => Views[0].Origin.DueCutoff;

    public TrainingPlan Plan(Entry entry) => Plan(entry, saved: null);

    public TrainingPlan Plan(Entry entry, Grouping? saved) =>
        TrainingPlan.Make(entry, Data, Spec, Cutoff, _seed, saved, TargetWeather);

    public Forecaster Train(Entry entry, TrainingPlan plan, Work work) => new Trainer(entry, plan, Data).FitAll(work);

    public ForecastsByLead Forecast(Forecaster forecaster, Work work) => Forecast(forecaster, Views, work);

    /// <summary>Forecasts the test period and scores it, with the weather stress test if the entry asks for one.</summary>
    public BacktestOutcome Test(Forecaster forecaster, Work work)
    {
        double share = forecaster.Entry.Options.Boolean(CommonOptions.StressTest) ? 0.1 : 1;
        ForecastsByLead forecasts = Forecast(forecaster, work.Part(0, share));
        return new BacktestOutcome(
            forecasts,
            Score(forecasts, forecaster.Plan),
            WeatherStress.Of(this, forecaster, work.Part(share, 1))
        );
    }

    public Scorecard Score(ForecastsByLead forecasts, TrainingPlan plan) => Scorecard.Of(Data.InHindsight(), forecasts, plan);

    /// <summary>Scores a model on other views of the same origins.</summary>
    internal Scorecard Score(Forecaster forecaster, IEnumerable<AsOf> views, Work work) =>
        Score(Forecast(forecaster with { Explains = false }, [.. views], work), forecaster.Plan);

    private ForecastsByLead Forecast(Forecaster forecaster, IReadOnlyList<AsOf> views, Work work) =>
        forecaster.Plan.Cutoff <= Cutoff
            ? forecaster.Forecast(Data, views, forecaster.NewState(), work)
            : throw new ArgumentException("The model was trained on readings from after the first cut-off.", nameof(forecaster));
}
