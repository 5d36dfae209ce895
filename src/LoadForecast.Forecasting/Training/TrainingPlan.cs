using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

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

    private static readonly StoredFormat Format = new("training plan", "LFTP", 2);

    /// <summary>What its holdout knows of the weather.</summary>
    public TargetWeather HoldoutWeather { get; init; }

    /// <summary>None for a model that does not learn.</summary>
    public IReadOnlyList<LocationModel> Locations { get; init; } = [];

    /// <summary>
    /// The size of each meter in a panel, and of each fitted total's whole panel. Version 1 has none, and its panels are all
    /// the trained meters.
    /// </summary>
    public IReadOnlyDictionary<string, float>? PanelSizes { get; init; }

    /// <summary>What the readings gave for the trained meters that have no stated annual use.</summary>
    public IReadOnlyDictionary<string, float> AnnualKwh { get; init; } = new Dictionary<string, float>();

    /// <summary>For each meter that is steady enough to show a curtailment, the smallest drop that counts as one, in kWh.</summary>
    public IReadOnlyDictionary<string, float> LeastDrops { get; init; } = new Dictionary<string, float>();

    /// <summary>The meters that stand for the groups that are too large to learn from whole.</summary>
    public HashSet<string> Sample { get; init; } = [];

    /// <summary>The attribute that divides the portfolio into segments, or empty.</summary>
    [JsonIgnore]
    public string SegmentAttribute => Options.GetValueOrDefault(CommonOptions.Segments.Name, "");

    /// <summary>The grouping's groups, then one for each fitted total.</summary>
    [JsonIgnore]
    public IReadOnlyList<MeterGroup> Groups { get; } =
    [.. Grouping.Groups, .. FittedTotals.Select(id => new MeterGroup(id, [id]))];

    /// <summary>For a portfolio that is in memory.</summary>
    public static TrainingPlan Make(
        Entry entry,
        Dataset data,
        ForecastSpec spec,
        int cutoff,
        int seed,
        Grouping? saved = null,
        TargetWeather weather = TargetWeather.Issued
    ) => new Planner(entry, spec, cutoff, seed, saved).Plan([data], weather);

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

    /// <summary>The meters that a group's model is fitted on.</summary>
    public IReadOnlyList<string> SampleOf(int group) =>
        Groups[group].Meters.Where(Sample.Contains).ToArray() is [_, ..] drawn ? drawn : Groups[group].Meters;

    /// <summary>The trained meters, but for those that a sample stands for. The first intervals are learnt from these.</summary>
    public HashSet<string> Calibrating() =>
        [
            .. Largest.Keys.Except(Groups.Where(group => group.Meters.Any(Sample.Contains)).SelectMany(group => group.Meters)),
            .. Sample,
        ];

    internal bool IsInPanel(Meter meter) => (PanelSizes ?? Largest).ContainsKey(meter.Id) && !meter.Load.IsEmpty;
}
