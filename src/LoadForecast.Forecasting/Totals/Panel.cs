using LoadForecast.Core.Customers;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Totals;

/// <summary>Some of a panel's meters, added up.</summary>
/// <param name="Filled">What stands in for their gaps.</param>
/// <param name="Size">The sum of their <see cref="TrainingPlan.PanelSizes"/>.</param>
public sealed record PanelSum(Series Read, Series Filled, float Size)
{
    internal static PanelSum Join(IReadOnlyList<PanelSum> parts) =>
        new(
            Series.Sum(parts.Select(part => part.Read)),
            Series.Sum(parts.Select(part => part.Filled)),
            parts.Sum(part => part.Size)
        );

    /// <summary>It has a value wherever one of the meters has a reading.</summary>
    internal Series Load() => Series.Sum([Read, Filled]).Where(Read);
}

/// <summary>
/// The settled meters of a total, whose sum its own model learns and forecasts. That model would take a customer who joins or leaves
/// for a change in load. So it always sees the history of the same customers, and all others are added at their own forecasts.
/// </summary>
internal static class Panel
{
    private const int SettledDays = 28;

    /// <param name="known">A meter's readings in training.</param>
    /// <param name="all">Those of all the trained meters.</param>
    public static bool IsSettled(StepRange known, StepRange all, int stepsPerDay) =>
        known.First <= all.End - Math.Min(SettledDays * stepsPerDay, (all.End - all.First) / 2)
        && known.End >= all.End - (Attendance.DaysUntilLeft * stepsPerDay);

    public static float SizeOf(MeterHistory meter) =>
        meter.Load.From(meter.Load.End - (SettledDays * meter.Calendar.StepsPerDay)).MeanSize();

    /// <summary>The meters' size at each location, by which a total weighs the weather.</summary>
    public static Dictionary<string, float> SizeByLocation(IEnumerable<Meter> meters, TrainingPlan plan) =>
        meters
            .AggregateBy(LocationModel.NameOf, 0f, (size, meter) => size + plan.Largest.GetValueOrDefault(meter.Id))
            .ToDictionary();

    public static Dictionary<string, float> Join(IEnumerable<IReadOnlyDictionary<string, float>> sizes) =>
        sizes
            .SelectMany(part => part)
            .AggregateBy(location => location.Key, 0f, (size, location) => size + location.Value)
            .ToDictionary();

    /// <summary>Some totals' panels, each as one meter to train on.</summary>
    public static Dictionary<string, Meter> InTraining(
        IReadOnlyList<string> ids,
        IEnumerable<Dataset> partitions,
        Dataset data,
        TrainingPlan plan
    )
    {
        var panels = ids.ToDictionary(
            id => id,
            _ => (Sum: new GapFilledSum(data.Calendar, data.End), Sizes: new List<Dictionary<string, float>>())
        );
        foreach (Dataset partition in ids is [] ? [] : partitions)
        {
            foreach (
                Total total in Total
                    .All(LocationModel.Prepare(partition, plan), plan.SegmentAttribute)
                    .IntersectBy(ids, total => total.Id)
            )
            {
                Array.ForEach([.. total.Meters.Where(plan.IsInPanel)], panels[total.Id].Sum.Add);
                panels[total.Id].Sizes.Add(SizeByLocation(total.Meters, plan));
            }
        }

        var felt = new FeltWeather(plan, data);
        return panels.ToDictionary(
            panel => panel.Key,
            panel => new Meter(panel.Key, panel.Value.Sum.Sum(size: 0).Load()) { Weather = felt.Over(Join(panel.Value.Sizes)) }
        );
    }

    /// <summary>For each view, the panel's meters that count in full throughout its span. Views that have the same share them.</summary>
    public static (PanelSum Sum, HashSet<string> Present)[] In(
        IReadOnlyList<AsOf> views,
        IEnumerable<Meter> meters,
        Dataset data,
        TrainingPlan plan
    )
    {
        Dictionary<string, Meter> panel = meters.Where(plan.IsInPanel).ToDictionary(meter => meter.Id);
        var sum = new GapFilledSum(data.Calendar, data.End);
        HashSet<string> present = [];
        var panels = new (PanelSum, HashSet<string>)[views.Count];
        foreach ((int i, AsOf view) in views.Index())
        {
            LocalDate first = view.Calendar[view.Origin.Start].Date;
            LocalDate last = view.Calendar[view.Origin.End - 1].Date;
            HashSet<string> now =
            [
                .. panel
                    .Values.Where(meter => meter.Supply.Covers(first, last) && Standing.Of(meter, view) == new Standing(1, null))
                    .Select(meter => meter.Id),
            ];
            if (i > 0 && now.SetEquals(present))
            {
                panels[i] = panels[i - 1];
                continue;
            }

            Array.ForEach([.. now.Except(present).Select(id => panel[id])], sum.Add);
            Array.ForEach([.. present.Except(now).Select(id => panel[id])], sum.Remove);
            panels[i] = (sum.Sum(now.Sum(id => plan.PanelSizes?[id] ?? 1)), present = now);
        }

        return panels;
    }
}
