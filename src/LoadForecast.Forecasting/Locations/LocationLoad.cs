using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Locations;

/// <summary>The load of one location's meters. Each counts as a share of its largest reading in training, so that none rules.</summary>
internal sealed class LocationLoad
{
    private readonly Series[] _loads;

    public LocationLoad(IReadOnlyList<Meter> meters, IReadOnlyDictionary<string, float> largest)
    {
        Meter[] trained = [.. meters.Where(meter => largest.GetValueOrDefault(meter.Id) > 0)];
        _loads = [.. trained.Select(meter => meter.Load)];
        int first = meters.Min(meter => meter.Load.First);
        var means = new RunningMean[meters.Max(meter => meter.Load.End) - first];
        foreach (Meter meter in trained)
        {
            float size = largest[meter.Id];
            for (int step = meter.Load.First; step < meter.Load.End; step++)
            {
                means[step - first].Add(meter.Load[step] / size);
            }
        }

        Mean = new Meter(meters[0].Id, new Series(first, [.. means.Select(mean => (float)mean.Value)]))
        {
            Attributes = trained.FirstOrDefault(meters[0]).Attributes,
            Weather = meters[0].Weather,
        };
    }

    /// <summary>It lies where the first of the trained meters does.</summary>
    public Meter Mean { get; }

    /// <summary>Whether most of the meters that were read at two steps had fallen below a share of the first reading by the second.</summary>
    public bool MostFell(int from, int to, float share) =>
        2 * _loads.Count(load => load[to] < share * load[from]) > _loads.Count(load => float.IsFinite(load[to] + load[from]));
}
