using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>A fitted entry: a model for each group, and all that goes around them. Backtests and live forecasts both come from here.</summary>
public sealed record Forecaster
{
    public const byte FormatVersion = 2;

    private static readonly StoredFormat Format = new("model artifact", "LFMA", FormatVersion);

    private readonly Dictionary<string, int> _groupOf;
    private readonly byte[] _startingState;

    private Forecaster(Entry entry, TrainingPlan plan, IEnumerable<FittedGroup> groups, byte[] startingState)
    {
        (Entry, Plan, _startingState) = (entry, plan, startingState);
        Groups = [.. groups.OrderBy(group => group.Index)];
        if (!Groups.Select(group => group.Index).SequenceEqual(Enumerable.Range(0, plan.Groups.Count)))
        {
            throw new ArgumentException("Each group of the plan needs exactly one fitted model.", nameof(groups));
        }

        _groupOf = plan.Groups.SelectMany((group, index) => group.Meters.Select(id => (id, index))).ToDictionary();
        Explains = entry.Options.Boolean(CommonOptions.Explain);
    }

    public Entry Entry { get; }

    public TrainingPlan Plan { get; }

    public IReadOnlyList<FittedGroup> Groups { get; }

    /// <summary>The measures of the weather that any of its models reads.</summary>
    public IReadOnlyList<WeatherMeasure> Weather => [.. Groups.SelectMany(group => group.Model.Weather).Distinct().Order()];

    /// <summary>Whether each forecast is split into what came from recent load, the calendar and the weather.</summary>
    public bool Explains { get; init; }

    /// <summary>Puts the fitted groups together, and plays their holdouts through, so that intervals and reconciliation start calibrated.</summary>
    public static Forecaster Join(Entry entry, TrainingPlan plan, IReadOnlyList<FittedGroup> groups, Dataset data, Work work)
    {
        var state = new ForecastState();
        if (plan.HoldoutViews(data) is [_, ..] views)
        {
            var playback = new Forecaster(
                entry,
                plan,
                groups.Select(group => group with { Model = group.Holdout.Playback(plan.Spec) }),
                []
            )
            {
                Explains = false,
            };

            // Those who had left by the end of training have no model, and their errors would tell nothing of the customers that remain.
            playback.Forecast(data.With(data.Meters.Where(meter => plan.Largest.ContainsKey(meter.Id))), views, state, work);

            // The offsets of the holdout's fits are not the models' own.
            state.TakeCorrectionsFrom(new ForecastState());
        }

        return new Forecaster(entry, plan, groups.Select(group => group with { Holdout = Holdout.None }), state.Save());
    }

    public static Forecaster Load(byte[] artifact, ModelCatalogue catalogue) => Format.Read(artifact, reader =>
        {
            var plan = TrainingPlan.Load(reader.ReadArray<byte>());
            Entry entry = plan.Entry(catalogue);
            return new Forecaster(
                entry,
                plan,
                FittedGroup.Load(reader.ReadArray<byte>(), entry, plan.Spec),
                reader.ReadArray<byte>()
            );
        });

    public byte[] Save() =>
        Format.Write(writer =>
        {
            writer.WriteArray(Plan.Save());
            writer.WriteArray(FittedGroup.Save(Groups));
            writer.WriteArray(_startingState);
        });

    /// <summary>The state for the first origin after training.</summary>
    public ForecastState NewState() => ForecastState.Load(_startingState);

    /// <summary>The model that was fitted on this meter, if any was.</summary>
    public FittedGroup? GroupOf(string meterId) => _groupOf.TryGetValue(meterId, out int group) ? Groups[group] : null;

    /// <summary>Forecasts every meter and total from each origin in turn, and moves <paramref name="state"/> on past them.</summary>
    /// <param name="data">The portfolio that the views were taken of, or a partition of it.</param>
    public ForecastsByLead Forecast(Dataset data, IReadOnlyList<AsOf> views, ForecastState state, Work work)
    {
        if (data.Calendar.Grid != Plan.Grid)
        {
            throw new InputException(
                "The readings' intervals differ from those that this model was trained on. Train it again on these readings."
            );
        }

        if (views[0].Origin.Start < state.Through)
        {
            throw new ArgumentException("The state has already seen readings from after this origin.", nameof(views));
        }

        ForecastsByLead forecasts = PortfolioForecaster.Forecast(this, data, views, state, work);
        state.Through = forecasts.Nearest.End;
        return forecasts;
    }
}
