using System.Collections.ObjectModel;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Partitions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>A fitted entry: a model for each group, and all that goes around them. Backtests and live forecasts both come from here.</summary>
public sealed record Forecaster
{
    public const byte FormatVersion = 2;

    // The weeks that fill a gap at the start.
    private const int DaysOfMargin = 14;

    // All that a total's models need. Earlier years would only refine them.
    private const int DaysForTotals = 60;

    private static readonly StoredFormat Format = new("model artifact", "LFMA", FormatVersion);

    private readonly Dictionary<string, int> _groupOf;
    private readonly byte[] _startingState;

    // It is never used itself, so its copies share nothing that changes.
    private readonly Lazy<ForecastState> _start;

    private Forecaster(Entry entry, TrainingPlan plan, IEnumerable<FittedGroup> groups, byte[] startingState)
    {
        Entry = entry;
        Plan = plan;
        _startingState = startingState;
        _start = new(() => ForecastState.Load(startingState));
        Groups = [.. groups.OrderBy(group => group.Index)];
        if (!Groups.Select(group => group.Index).SequenceEqual(Enumerable.Range(0, plan.Groups.Count)))
        {
            throw new ArgumentException("Each group of the plan needs exactly one fitted model.", nameof(groups));
        }

        _groupOf = plan.Groups.SelectMany((group, index) => group.Meters.Select(id => (id, index))).ToDictionary();
        Explains = entry.Options.IsOn(CommonOptions.Explain);
    }

    public Entry Entry { get; }

    public TrainingPlan Plan { get; }

    public IReadOnlyList<FittedGroup> Groups { get; }

    /// <summary>The measures of the weather that any of its models reads.</summary>
    public IReadOnlyList<WeatherMeasure> Weather => [.. Groups.SelectMany(group => group.Model.Weather).Distinct().Order()];

    /// <summary>How many days of readings before its cut-off a forecast reads, or null for all.</summary>
    public int? HistoryDays =>
        Groups.Any(group => group.Model.HistoryDays is null)
            ? null
            : Math.Max(Groups.Select(group => HistoryDaysOf(group)!.Value).DefaultIfEmpty().Max(), RoofFinder.Days)
                + DaysOfMargin;

    /// <summary>Whether each forecast is split into what came from recent load, the calendar and the weather.</summary>
    public bool Explains { get; init; }

    /// <summary>Puts the fitted groups together, and plays their holdouts through, so that intervals and reconciliation start calibrated.</summary>
    /// <param name="data">It needs only the meters of <see cref="TrainingPlan.Calibrating"/>.</param>
    public static Forecaster Join(Entry entry, TrainingPlan plan, IReadOnlyList<FittedGroup> groups, Dataset data, Work work)
    {
        var state = new ForecastState();
        if (plan.HoldoutViews(data) is [_, ..] views)
        {
            var playback = new Forecaster(
                entry,
                plan,
                groups.Select(group => group with { Model = group.Holdout.Playback(plan.Spec, group.Model.Weather) }),
                []
            )
            {
                Explains = false,
            };

            // Those who had left by the end of training have no model, and their errors would tell nothing of the customers that remain.
            playback.Forecast(data.With(data.Meters.IntersectBy(plan.Calibrating(), meter => meter.Id)), views, state, work);

            // The offsets of the holdout's fits are not the models' own.
            state.TakeCorrectionsFrom(new ForecastState());
            if (plan.Sample.Count > 0)
            {
                state.Generalise(isMeter: plan.Largest.ContainsKey);
            }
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
    public ForecastState NewState() => _start.Value.Where(_ => true);

    /// <summary>The model that was fitted on this meter, if any was.</summary>
    public FittedGroup? GroupOf(string meterId) => _groupOf.TryGetValue(meterId, out int group) ? Groups[group] : null;

    /// <summary>Forecasts every meter and total from each origin in turn, and moves <paramref name="state"/> on past them.</summary>
    /// <param name="data">The portfolio that the views were taken of. It goes through the stages as one partition.</param>
    public ForecastsByLead Forecast(Dataset data, IReadOnlyList<AsOf> views, ForecastState state, Work work)
    {
        RequireGrid(data.Calendar.Grid);
        if (Entry.UsesPaths(Plan.Spec.Horizon))
        {
            return PathForecaster.Forecast(data, views, Plan, work);
        }

        state.RequireBefore(views[0].Origin);
        var setting = new ForecastSetting(this, data, views, LocationState.Of(LocationSumsOf(data), Plan, data));
        var meters = new PartitionForecaster(setting);
        var totals = new TotalsForecaster(setting);
        (Draft draft, DraftSums sums) = meters.Draft(state, work.Part(0, 0.88));
        (TotalDraft[] drafts, Balance[] balances) = totals.Balance([sums], state, work.Part(0.88, 0.9));
        Dictionary<string, string[]> members = Total
            .All(data, Plan.SegmentAttribute)
            .ToDictionary(total => total.Id, total => total.Meters.Select(meter => meter.Id).ToArray());
        ForecastSet SetOf((MeterForecast[] Meters, FinalSums[] Sums) finished, int lead) =>
            new(
                setting.Leads[lead],
                finished.Meters,
                [
                    .. totals
                        .Finish(drafts, lead, finished.Sums, state)
                        .Select(total => total with { MeterIds = members[total.Sum.MeterId] }),
                ]
            );
        var forecasts = new ForecastsByLead(views, [.. meters.Finish(draft, balances, state, work.Part(0.9, 1)).Select(SetOf)]);
        state.Through = forecasts.Nearest.End;
        return forecasts;
    }

    /// <summary>A total's history is added up anew from every meter's, so it goes back little further than the meters' own models read.</summary>
    internal int? HistoryDaysOf(FittedGroup group) =>
        group.Index >= Plan.Grouping.Groups.Count && group.Model.HistoryDays is { } days
            ? Math.Min(
                days,
                Groups.Take(Plan.Grouping.Groups.Count).Select(own => own.Model.HistoryDays ?? days).Append(DaysForTotals).Max()
            )
            : group.Model.HistoryDays;

    /// <summary>A model that has learnt nothing of the locations has no use for their load.</summary>
    internal LocationSums[] LocationSumsOf(Dataset data) =>
        LocationSums.Of(data, Plan.Locations is [] ? ReadOnlyDictionary<string, float>.Empty : Plan.Largest);

    internal void RequireGrid(TimeGrid grid)
    {
        if (grid != Plan.Grid)
        {
            throw new InputException(
                "The readings' intervals differ from those that this model was trained on. Train it again on these readings."
            );
        }
    }
}
