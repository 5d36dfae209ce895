using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Curtailments;

/// <summary>The curtailments of a partition's steady meters.</summary>
internal sealed class MeterCurtailments
{
    private readonly Dictionary<string, List<Outage>> _byMeter;

    /// <param name="data">Without its outages, so that no drop is allowed for twice.</param>
    public MeterCurtailments(Dataset data, TrainingPlan plan)
    {
        _byMeter = data
            .Customers.Where(meter => plan.LeastDrops.ContainsKey(meter.Id))
            .Select(meter => (meter.Id, Found: Find(meter, plan.LeastDrops[meter.Id], data)))
            .Where(meter => meter.Found is not [])
            .ToDictionary();
        Ordinary = _byMeter.Count == 0 ? data : data.With(data.Customers.Select(Without));
    }

    /// <summary>The data without their readings.</summary>
    public Dataset Ordinary { get; }

    /// <summary>A location's allowance at one lead, and with it that for the meter's own curtailments that go on at a cut-off.</summary>
    /// <param name="parts">The lead's part of each view's span.</param>
    public Allowance AddedTo(Allowance ofLocation, string meterId, IReadOnlyList<Origin> parts)
    {
        Allowance[] own =
        [
            .. from curtailment in _byMeter.GetValueOrDefault(meterId) ?? []
            from part in parts
            where curtailment.GoesOnAt(part.Cutoff)
            select curtailment.AllowanceAt(part, Ordinary.Calendar.StepsPerDay / 24),
        ];
        return own is [] ? ofLocation : Allowance.Combined([ofLocation, .. own], Series.Sum);
    }

    private static List<Outage> Find(Meter meter, float leastDrop, Dataset data) =>
        new CurtailmentFinder(meter.Load, leastDrop, data.Calendar).Find();

    private Meter Without(Meter meter) =>
        _byMeter.TryGetValue(meter.Id, out List<Outage>? found) ? meter.WithAbnormal(found.Select(each => each.Steps)) : meter;
}
