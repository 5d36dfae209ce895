using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Evaluation.Backtests;

public sealed record BacktestOutcome(ForecastsByLead Forecasts, Scorecard Scores, IReadOnlyList<WeatherStress> Stress);

/// <summary>
/// Replays a test period. A model is fitted on what was known at the first origin's cut-off, and then forecasts from each origin
/// with what was known when that one was issued, until a refit takes over. The stages can run apart, as jobs do, or in one go.
/// </summary>
public sealed record Backtest
{
    private readonly int _seed;

    public Backtest(Dataset data, Split split, ForecastSpec spec, int seed, TargetWeather weather = TargetWeather.Recorded)
    {
        Data = data.From(split.TrainFrom);
        Spec = spec;
        TargetWeather = weather;
        _seed = seed;
        int first = Data.Calendar.StartOf(split.TestFrom);
        int end = Data.Calendar.EndOf(split.TestTo);
        RequireReadings([Data], split);
        Views = AsOf.Replay(Data, spec, spec.FirstStartFrom(first, Data.Calendar), end, weather);
    }

    public Dataset Data { get; }

    public ForecastSpec Spec { get; }

    public TargetWeather TargetWeather { get; }

    /// <summary>One for each origin.</summary>
    public IReadOnlyList<AsOf> Views { get; }

    /// <summary>Later fits of the model. Each takes over at the first origin that knows all that it has learnt from.</summary>
    public IReadOnlyList<Forecaster> Refits { get; init; } = [];

    /// <summary>Null unless the test period has abnormal readings.</summary>
    public string? AbnormalWarning =>
        AbnormalReadings.Count(Data.Meters, Views[0].Origin.Start, Views[^1].Origin.End) is > 0 and var count
            ? $"The scores include {Wording.Count(count, "reading")} of abnormal periods or demand-response events. Models forecast ordinary load, and learn nothing from those."
            : null;

    /// <summary>Whether some measure of the weather covers enough of the training period for models to use it.</summary>
    public bool HasWeather => Data.Weather.Recorded.BestShare(Data.First, Cutoff) > Weather.NeededShare;

    private int Cutoff => Views[0].Origin.DueCutoff;

    /// <summary>Up to where a fit may learn that takes over on a day.</summary>
    public static int CutoffFor(LocalDate day, ForecastSpec spec, LocalCalendar calendar) =>
        spec.OriginAt(calendar.StartOf(day), calendar).Cutoff;

    /// <summary>Refuses a test period that has nothing to score.</summary>
    public static void RequireReadings(IEnumerable<Dataset> partitions, Split split)
    {
        bool HasSome(Dataset data)
        {
            int first = data.Calendar.StartOf(split.TestFrom);
            int end = data.Calendar.EndOf(split.TestTo);
            return AbnormalReadings.Count(data.Meters, first, end) > 0
                || data.Meters.Any(meter => !meter.Supply.Of(meter.Load.Between(first, end), data.Calendar).IsEmpty);
        }

        if (!partitions.Any(HasSome))
        {
            throw new InputException(
                $"No meter in supply has a reading from {split.TestFrom:uuuu-MM-dd} to {split.TestTo:uuuu-MM-dd}, so there is nothing to score. Choose another test period."
            );
        }
    }

    public TrainingPlan Plan(Entry entry) => Plan(entry, saved: null);

    /// <param name="day">The test day on which a refit takes over. It learns from what was known at that day's first cut-off.</param>
    public TrainingPlan Plan(Entry entry, Grouping? saved, LocalDate? day = null) =>
        TrainingPlan.Make(
            entry,
            Data,
            Spec,
            day is { } from ? CutoffFor(from, Spec, Data.Calendar) : Cutoff,
            _seed,
            saved,
            TargetWeather
        );

    public Forecaster Train(Entry entry, TrainingPlan plan, Work work) => new Trainer(entry, plan, Data).FitAll(work);

    /// <summary>The measures of the weather that a model or any of its refits reads.</summary>
    public IReadOnlyList<WeatherMeasure> WeatherReadBy(Forecaster forecaster) =>
        forecaster.Entry.UsesPaths(Spec.Horizon)
            ?
            [
                .. Weather.Measures.Where(measure =>
                    Data.Weather.Recorded.Share(measure, Data.First, Cutoff) > Weather.NeededShare
                ),
            ]
            : [.. Refits.Prepend(forecaster).SelectMany(fit => fit.Weather).Distinct().Order()];

    public ForecastsByLead Forecast(Forecaster forecaster, Work work) => Issued(Replay(forecaster, Views, work), work);

    /// <summary>Forecasts the test period and scores it, with the weather stress test if the entry asks for one.</summary>
    public BacktestOutcome Test(Forecaster forecaster, Work work)
    {
        double share = forecaster.Entry.Options.IsOn(CommonOptions.StressTest) ? 0.1 : 1;
        Term[] terms = Replay(forecaster, Views, work.Part(0, share));
        ForecastsByLead forecasts = Issued(terms, work.Part(0, share));
        return new BacktestOutcome(forecasts, Score(forecasts, terms), WeatherStress.Of(this, forecaster, work.Part(share, 1)));
    }

    public Scorecard Score(ForecastsByLead forecasts, TrainingPlan plan) => Score(forecasts, [new Term(plan, forecasts)]);

    /// <summary>Scores a model on other views of the same origins.</summary>
    internal Scorecard Score(Forecaster forecaster, IEnumerable<AsOf> views, Work work)
    {
        Term[] terms = Replay(forecaster with { Explains = false }, [.. views], work);
        return Score(Joined(terms), terms);
    }

    private static ForecastsByLead Joined(Term[] terms) => ForecastsByLead.Concat([.. terms.Select(term => term.Forecasts)]);

    private ForecastsByLead Issued(Term[] terms, Work work) => Joined(terms).WithGeneration(Spec.Channel, Data, work.Part(1, 1));

    // Abnormal readings are scored, but the baseline may no more lean on them than the model does.
    private Scorecard Score(ForecastsByLead forecasts, Term[] terms)
    {
        Dataset ordinary = Data.InHindsight();
        return Scorecard.Of(
            ordinary.AsMetered(),
            forecasts,
            ForecastsByLead.Concat([.. terms.Select(term => WeekMeanBaseline.Of(ordinary, term.Plan, term.Forecasts))])
        );
    }

    private Term[] Replay(Forecaster first, IReadOnlyList<AsOf> views, Work work)
    {
        Forecaster[] fits = [first, .. Refits.Select(refit => refit with { Explains = first.Explains })];
        Forecaster FitFor(AsOf view) =>
            fits.Where(fit => fit.Plan.Cutoff <= view.Origin.DueCutoff).MaxBy(fit => fit.Plan.Cutoff)
            ?? throw new ArgumentException("The model was trained on readings from after the first cut-off.", nameof(first));

        // A new champion starts from the state in its own artifact, and takes nothing over from the last. So does a refit here.
        return
        [
            .. views
                .GroupBy(FitFor)
                .Select(
                    (term, at) =>
                        new Term(
                            term.Key.Plan,
                            term.Key.Forecast(
                                Data,
                                [.. term],
                                term.Key.NewState(),
                                work.Part((double)at / fits.Length, (at + 1.0) / fits.Length)
                            )
                        )
                ),
        ];
    }

    /// <summary>What one fit forecast, until the next took over.</summary>
    private sealed record Term(TrainingPlan Plan, ForecastsByLead Forecasts);
}
