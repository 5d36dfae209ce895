using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>Errors of the meters when they are divided one way, such as by tariff or by an entry's groups.</summary>
/// <param name="Parts">The largest by their number of meters. Any others are summed in a last part.</param>
public sealed record Division(string Name, IReadOnlyList<Part> Parts)
{
    private const int MostParts = 16;
    private const int MostAttributes = 20;

    /// <param name="meters">Each meter's errors, named by its id.</param>
    internal static Division Of(string name, IEnumerable<Slice> meters, Func<string, string> partOf)
    {
        IGrouping<string, Slice>[] parts =
        [
            .. meters.GroupBy(meter => partOf(meter.Name)).OrderByDescending(part => part.Count()),
        ];
        int shown = parts.Length > MostParts ? MostParts - 1 : parts.Length;
        List<Part> kept =
        [
            .. parts[..shown].OrderBy(part => part.Key, StringComparer.Ordinal).Select(part => Part.Of(part.Key, [.. part])),
        ];
        if (shown < parts.Length)
        {
            kept.Add(Part.Of($"({parts.Length - shown} others)", [.. parts[shown..].SelectMany(part => part)]));
        }

        return new Division(name, kept);
    }

    internal static Division[] ByAttributes(Dataset data, IReadOnlyList<Slice> meters)
    {
        Dictionary<string, Meter> byId = data.Meters.ToDictionary(meter => meter.Id);
        return
        [
            .. Meter
                .AttributeNames(data.Meters)
                .Except(MeterAttributes.OfContract)
                .Take(MostAttributes)
                .Select(name => Of(name, meters, id => byId[id].Attributes.GetValueOrDefault(name, "(none)"))),
        ];
    }
}

public sealed record Part(int Meters, Slice Errors)
{
    internal static Part Of(string name, Slice[] meters) => new(meters.Length, Slice.Sum(name, meters));
}
