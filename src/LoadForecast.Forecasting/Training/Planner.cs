using LoadForecast.Core;
using LoadForecast.Core.Quality;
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

/// <summary>Makes a <see cref="TrainingPlan"/> from one partition at a time, and keeps none of their readings.</summary>
/// <param name="saved">Groups to use in place of those that the options ask for. A model that does not learn has no use for them.</param>
public sealed class Planner(Entry entry, ForecastSpec spec, int cutoff, int seed, Grouping? saved = null)
{
    // Beyond the largest few, a segment is the sum of its meters and no more.
    private const int MostFittedTotals = 13;

    private readonly string _segments = entry.Options.Get(CommonOptions.Segments);
    private readonly GroupingRule _rule =
        entry.Model.Learns && saved is null ? GroupingRule.Of(entry.Options) : new GroupingRule(GroupingKind.All);
    private readonly List<MeterOutline> _meters = [];
    private readonly List<(string Total, string Meter)> _members = [];
    private readonly List<(string Group, string Meter)> _placed = [];
    private readonly HashSet<string> _attributes = [];
    private LocationSums[] _locations = [];
    private Dataset? _data;

    /// <summary>A model across meters draws at most two million examples, so more readings than these would only take memory.</summary>
    public long MostReadings { get; init; } = 16_000_000;

    private bool UsesPaths => entry.UsesPaths(spec.Horizon);

    public TrainingPlan Plan(IEnumerable<Dataset> partitions, TargetWeather weather)
    {
        foreach (Dataset partition in partitions)
        {
            Add(partition);
        }

        LocalCalendar calendar = _data!.Calendar;

        // A customer who has left before the first forecast needs no model, and must not shape those of the others.
        bool anyStays = _meters.Exists(meter => meter.Stays);
        MeterOutline[] meters =
        [
            .. _meters.Where(meter => meter.Stays || !anyStays).OrderBy(meter => meter.Id, StringComparer.Ordinal),
        ];
        if (meters is [])
        {
            throw new InputException(
                $"No reading is known by the cut-off, {calendar.ClockAt(cutoff):uuuu-MM-dd HH:mm}, so there is nothing to train on. Forecast a later time, or shorten the delay."
            );
        }

        Total.RequireAttribute(_segments, _attributes);
        Dictionary<string, MeterOutline> usable = meters
            .Where(meter => meter.Obstacle is null && !UsesPaths)
            .ToDictionary(meter => meter.Id);
        Grouping grouping = GroupingOf(usable);
        var known = new StepRange(meters.Min(meter => meter.Known.First), meters.Max(meter => meter.Known.End));
        Dictionary<string, float> sizes = meters
            .Where(meter => entry.FitsTotals && Panel.IsSettled(meter.Known, known, calendar.StepsPerDay))
            .ToDictionary(meter => meter.Id, meter => meter.PanelSize);
        IGrouping<string, string>[] panels = PanelsOf(sizes.Keys, usable.ContainsKey);
        HoldoutPeriod holdout = UsesPaths ? new(cutoff, cutoff) : HoldoutPeriod.Choose(known, meters.Length, calendar, spec);
        return new TrainingPlan(
            entry.Model.Id,
            entry.Options.Values,
            spec,
            seed,
            calendar.Grid,
            cutoff,
            grouping,
            meters.Where(meter => meter.Obstacle is not null).ToDictionary(meter => meter.Id, meter => meter.Obstacle!.Value),
            meters.ToDictionary(meter => meter.Id, meter => meter.Largest),
            Fallback.Fit([.. meters.Select(meter => meter.RecentDay)]),
            [.. panels.Select(panel => panel.Key)],
            holdout
        )
        {
            Locations = LocationModel.Fit(_locations, _data, holdout.First, cutoff),
            PanelSizes = sizes
                .Concat(panels.Select(panel => KeyValuePair.Create(panel.Key, panel.Sum(id => sizes[id]))))
                .ToDictionary(),
            AnnualKwh = meters
                .Where(meter => meter.AnnualKwh is not null)
                .ToDictionary(meter => meter.Id, meter => meter.AnnualKwh!.Value),
            LeastDrops = meters
                .Where(meter => meter.LeastDrop is not null)
                .ToDictionary(meter => meter.Id, meter => meter.LeastDrop!.Value),
            Sample =
            [
                .. grouping
                    .Groups.Where(_ => entry.Family.LearnsFromSample)
                    .SelectMany(group => SampleOf([.. group.Meters.Select(id => usable[id])])),
            ],

            // An archive of weather forecasts is mostly younger than the readings, and the climate would misjudge every model.
            HoldoutWeather = weather == TargetWeather.Issued ? TargetWeather.IssuedOrRecorded : weather,
        };
    }

    private void Add(Dataset partition)
    {
        var known = AsOf.Training(partition, cutoff);
        LocalCalendar calendar = partition.Calendar;
        LocalDate firstDay = calendar[cutoff + (int)(spec.EffectiveDelayHours * 60 / calendar.Grid.Minutes)].Date;
        (Meter Meter, MeterHistory History)[] read =
        [
            .. partition.Meters.Where(meter => meter.Load.First < cutoff).Select(meter => (meter, known.History(meter))),
        ];
        MeterOutline[] outlines =
        [
            .. read.Select(each => MeterOutline.Of(each.Meter, each.History, entry, _rule.Kind, firstDay)),
        ];
        _meters.AddRange(outlines);
        _members.AddRange(
            Total.All(partition, _segments).SelectMany(total => total.Meters.Select(meter => (total.Id, meter.Id)))
        );
        _attributes.UnionWith(Meter.AttributeNames(partition.Customers));
        _data ??= partition.WithoutMeters();
        if (entry.Model.Learns && !UsesPaths)
        {
            MeterHistory[] usable = [.. read.Where((_, i) => outlines[i].Obstacle is null).Select(each => each.History)];
            _placed.AddRange(
                saved?.AppliedTo(usable).Groups.SelectMany(group => group.Meters.Select(id => (group.Name, id))) ?? []
            );
            _locations = LocationSums.Join([
                .. _locations,
                .. LocationSums.Of(
                    partition,
                    outlines.Where(meter => meter.Stays).ToDictionary(meter => meter.Id, meter => meter.Largest)
                ),
            ]);
        }
    }

    private Grouping GroupingOf(Dictionary<string, MeterOutline> usable)
    {
        if (saved is null || !entry.Model.Learns || UsesPaths)
        {
            return GroupFinder.Find([.. usable.Values.Select(meter => meter.Traits)], _rule, seed);
        }

        ILookup<string, string> members = _placed
            .Where(each => usable.ContainsKey(each.Meter))
            .ToLookup(each => each.Group, each => each.Meter);
        return saved with
        {
            Groups =
            [
                .. saved
                    .Groups.Where(group => members.Contains(group.Name))
                    .Select(group => group with { Meters = [.. members[group.Name].Order(StringComparer.Ordinal)] }),
            ],
        };
    }

    private IGrouping<string, string>[] PanelsOf(Dictionary<string, float>.KeyCollection settled, Func<string, bool> isUsable) =>
        [
            .. _members
                .Where(each => settled.Contains(each.Meter))
                .GroupBy(each => each.Total, each => each.Meter)
                .Where(panel => panel.Count() > 1 && panel.Any(isUsable))
                .OrderByDescending(panel => (panel.Count(), panel.Key == Meter.TotalId))
                .ThenBy(panel => panel.Key, StringComparer.Ordinal)
                .Take(MostFittedTotals),
        ];

    // None if the group is small enough to learn from whole. The draw goes by the ids, so it does not depend on the partitions.
    private string[] SampleOf(MeterOutline[] group)
    {
        long readings = 0;
        string[] drawn =
        [
            .. group
                .OrderBy(meter => Seeds.For(seed, meter.Id))
                .TakeWhile((meter, at) => (readings += meter.Known.End - meter.Known.First) <= MostReadings || at == 0)
                .Select(meter => meter.Id),
        ];
        return drawn.Length < group.Length ? drawn : [];
    }
}
