using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Totals;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Training;

/// <summary>
/// All that is settled before any model is fitted. It depends on the data, the options and the seed alone, so the fitted
/// model is the same however many threads or workers share the shards.
/// </summary>
/// <param name="Cutoff">Training uses readings before this step.</param>
/// <param name="LeftOut">Meters that the model cannot learn from, with the reason.</param>
/// <param name="Largest">The meters that were trained on, each with the size of its largest reading.</param>
/// <param name="FittedTotals">The totals that get a model of their own.</param>
/// <param name="Holdout">The latest training days, on which errors are measured.</param>
public sealed record TrainingPlan(
    string Model,
    IReadOnlyDictionary<string, string> Options,
    [property: JsonPropertyName("task")] ForecastSpec Spec,
    int Seed,
    TimeGrid Grid,
    int Cutoff,
    Grouping Grouping,
    IReadOnlyDictionary<string, FallbackReason> LeftOut,
    IReadOnlyDictionary<string, float> Largest,
    Fallback Fallback,
    IReadOnlyList<string> FittedTotals,
    [property: JsonPropertyName("validation")] HoldoutPeriod Holdout
)
{
    private const int MetersPerShard = 8;

    // Beyond the largest few, a segment is the sum of its meters and no more.
    private const int MostFittedTotals = 13;

    private static readonly StoredFormat Format = new("training plan", "LFTP", 2);

    /// <summary>What its holdout knows of the weather.</summary>
    public TargetWeather HoldoutWeather { get; init; }

    /// <summary>None for a model that does not learn.</summary>
    public IReadOnlyList<LocationModel> Locations { get; init; } = [];

    /// <summary>The grouping's groups, then one for each fitted total.</summary>
    [JsonIgnore]
    public IReadOnlyList<MeterGroup> Groups { get; } =
    [.. Grouping.Groups, .. FittedTotals.Select(id => new MeterGroup(id, [id]))];

    /// <param name="saved">Groups to use in place of those that the options ask for. A model that does not learn has no use for them.</param>
    public static TrainingPlan Make(
        Entry entry,
        Dataset data,
        ForecastSpec spec,
        int cutoff,
        int seed,
        Grouping? saved = null,
        TargetWeather weather = TargetWeather.Issued
    )
    {
        var known = AsOf.Training(data, cutoff);
        Meter[] read = [.. data.Meters.Where(meter => meter.Load.First < cutoff)];

        // A customer who has left before the first forecast needs no model, and must not shape those of the others.
        LocalDate firstDay = data.Calendar[cutoff + (int)(spec.EffectiveDelayHours * 60 / data.Calendar.Grid.Minutes)].Date;
        Meter[] staying = [.. read.Where(meter => meter.Supply.Reaches(firstDay))];
        MeterHistory[] meters = [.. (staying is [] ? read : staying).Select(known.History)];
        if (meters.Length == 0)
        {
            throw new InputException(
                $"No reading is known by the cut-off, {data.Calendar.ClockAt(cutoff):uuuu-MM-dd HH:mm}, so there is nothing to train on. Forecast a later time, or shorten the delay."
            );
        }

        FallbackReason? Obstacle(MeterHistory meter) => entry.Model.Learns ? Screening.Obstacle(meter) : null;

        Dictionary<string, FallbackReason> leftOut = [];
        foreach (MeterHistory meter in meters)
        {
            if (Obstacle(meter) is { } reason)
            {
                leftOut[meter.Id] = reason;
            }
        }

        MeterHistory[] usable = [.. meters.Where(meter => !leftOut.ContainsKey(meter.Id))];
        Grouping grouping = entry.Model.Learns
            ? saved?.AppliedTo(usable) ?? Grouping.Of(usable, entry.Options, seed)
            : Grouping.OfAll(meters);
        Dictionary<string, float> largest = meters.ToDictionary(meter => meter.Id, meter => meter.Load.LargestSize());
        IEnumerable<Meter> fittedTotals = Total
            .All(data, entry.Options.Text(CommonOptions.Segments))
            .Where(_ => entry.FitsTotals)
            .Select(total => new Panel(total, data, cutoff, largest))
            .Where(panel => panel.Meters.Count > 1)
            .OrderByDescending(panel => panel.Meters.Count)
            .Take(MostFittedTotals)
            .Select(panel => panel.AsMeter())
            .Where(total => Obstacle(known.History(total)) is null);
        var holdout = HoldoutPeriod.Choose(meters, spec);
        return new TrainingPlan(
            entry.Model.Id,
            entry.Options.Values,
            spec,
            seed,
            data.Calendar.Grid,
            cutoff,
            grouping,
            leftOut,
            largest,
            Fallback.Fit(meters),
            [.. fittedTotals.Select(total => total.Id)],
            holdout
        )
        {
            Locations = entry.Model.Learns ? LocationModel.Fit(data, largest, holdout.First, cutoff) : [],
            // An archive of weather forecasts is mostly younger than the readings, and the climate would misjudge every model.
            HoldoutWeather = weather == TargetWeather.Issued ? TargetWeather.IssuedOrRecorded : weather,
        };
    }

    public static TrainingPlan Load(byte[] bytes) => Format.ReadJson<TrainingPlan>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    public Entry Entry(ModelCatalogue catalogue) => catalogue.Entry(Model, Spec.Horizon, Options);

    /// <summary>What was known at each origin of the holdout.</summary>
    public AsOf[] HoldoutViews(Dataset data) =>
        AsOf.Replay(data, Spec, Holdout.First, Holdout.End, HoldoutWeather, recordsUntil: Grid.StartOf(Cutoff));

    /// <summary>Packs of indexes into <see cref="Groups"/>, each about one job's worth of training.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Shards()
    {
        List<List<int>> shards = [];
        foreach (int group in Enumerable.Range(0, Groups.Count))
        {
            if (shards.Count == 0 || shards[^1].Sum(packed => Groups[packed].Meters.Count) >= MetersPerShard)
            {
                shards.Add([]);
            }

            shards[^1].Add(group);
        }

        return shards;
    }

    internal Panel PanelOf(Total total, Dataset data) => new(total, data, Cutoff, Largest);
}
