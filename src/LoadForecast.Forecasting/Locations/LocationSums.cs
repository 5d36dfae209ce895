using System.Numerics;
using System.Numerics.Tensors;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Locations;

/// <summary>
/// The load of one location's meters. Each counts as a share of its largest reading in training, so that none rules. Those of
/// partitions add up.
/// </summary>
/// <param name="Attributes">Of one of its meters, to say where it lies.</param>
/// <param name="Meters">How many are in <paramref name="Shares"/>.</param>
/// <param name="Fell">By how many those that have dropped as in an outage outnumber the others.</param>
/// <param name="FellALittle">The same for the smaller drop that is telling in extreme weather.</param>
public sealed record LocationSums(
    string Name,
    IReadOnlyDictionary<string, string> Attributes,
    Series Shares,
    Series Meters,
    Series Fell,
    Series FellALittle
)
{
    /// <param name="largest">The meters in training, each with its largest reading.</param>
    public static LocationSums[] Of(Dataset data, IReadOnlyDictionary<string, float> largest) =>
        [.. data.Customers.GroupBy(LocationModel.NameOf).Select(meters => Of(meters.Key, [.. meters], largest, data))];

    public static LocationSums[] Join(IEnumerable<LocationSums> partitions) =>
        [
            .. from part in partitions
            group part by part.Name into parts
            select new LocationSums(
                parts.Key,
                parts.FirstOrDefault(each => !each.Shares.IsEmpty, parts.First()).Attributes,
                Series.Sum(parts.Select(each => each.Shares)),
                Series.Sum(parts.Select(each => each.Meters)),
                Series.Sum(parts.Select(each => each.Fell)),
                Series.Sum(parts.Select(each => each.FellALittle))
            ),
        ];

    /// <summary>The mean of the shares, as one meter.</summary>
    internal Meter Mean(WeatherArchive weather) =>
        new(Name, Shares.Map((step, sum) => sum / Meters[step]))
        {
            Attributes = Attributes,
            Weather = LocationModel.SiteOf(Name, weather),
        };

    private static LocationSums Of(string name, Meter[] meters, IReadOnlyDictionary<string, float> largest, Dataset data)
    {
        SeriesSum shares = new();
        SeriesSum fell = new();
        SeriesSum fellALittle = new();
        Meter[] trained = [.. meters.Where(meter => largest.GetValueOrDefault(meter.Id) > 0)];
        int onset = OutageFinder.OnsetHours * data.Calendar.StepsPerDay / 24;
        float[] room = new float[data.End - data.First];
        foreach (Meter meter in trained)
        {
            Series load = meter.Load.Between(data.First, data.End);
            shares.Add(load, 1 / largest[meter.Id]);
            fell.Add(Votes(load, onset, OutageFinder.Drop, room));
            fellALittle.Add(Votes(load, onset, OutageFinder.DropInExtremes, room));
        }

        return new(
            name,
            trained.FirstOrDefault(meters[0]).Attributes,
            shares.Total(),
            shares.Counts(),
            fell.Total(),
            fellALittle.Total()
        );
    }

    // 1 where it has fallen by so much since some steps earlier, -1 where it has not, and 0 where a reading is missing.
    private static Series Votes(Series load, int steps, float drop, float[] room)
    {
        if (load.Length <= steps)
        {
            return default;
        }

        ReadOnlySpan<float> now = load.Values[steps..];
        Span<float> votes = room.AsSpan(0, now.Length);
        TensorPrimitives.Multiply(load.Values[..^steps], 1 - drop, votes);
        int i = 0;
        for (; i <= votes.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var reading = new Vector<float>(now[i..]);
            var limit = new Vector<float>(votes[i..]);
            Vector
                .ConvertToSingle(Vector.GreaterThanOrEqual(reading, limit) - Vector.LessThan(reading, limit))
                .CopyTo(votes[i..]);
        }

        for (; i < votes.Length; i++)
        {
            votes[i] = (now[i] < votes[i] ? 1 : 0) - (now[i] >= votes[i] ? 1 : 0);
        }

        return new Series(load.First + steps, room).Before(load.End);
    }
}
