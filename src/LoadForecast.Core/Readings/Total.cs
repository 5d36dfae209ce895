using LoadForecast.Core.Metering;

namespace LoadForecast.Core.Readings;

/// <summary>Meters that are forecast as a sum too: the whole portfolio, or a segment of it.</summary>
/// <param name="Id"><see cref="Meter.TotalId"/>, or for a segment the likes of <c>(tariff=ToU)</c>.</param>
public sealed record Total(string Id, IReadOnlyList<Meter> Meters)
{
    /// <summary>The portfolio's total, then one for each value of the attribute, if one is named.</summary>
    public static IReadOnlyList<Total> All(Dataset data, string attribute)
    {
        Total[] totals =
        [
            new(Meter.TotalId, data.Customers),
            .. data
                .Customers.Where(_ => attribute != "")
                .GroupBy(meter => SegmentId(attribute, meter))
                .OrderBy(segment => segment.Key, StringComparer.Ordinal)
                .Select(segment => new Total(segment.Key, [.. segment])),
        ];
        return totals.Select(total => total.Id).Intersect(data.Customers.Select(meter => meter.Id)).FirstOrDefault() is { } taken
            ? throw new InputException(
                $"A meter has the id {InputException.Quote(taken)}, which a segment needs. Rename the meter."
            )
            : totals;
    }

    /// <param name="known">The names of the attributes that any of the portfolio's meters has.</param>
    public static void RequireAttribute(string attribute, IReadOnlyCollection<string> known)
    {
        if (attribute != "" && !known.Contains(attribute))
        {
            throw new InputException(
                $"No meter has the attribute {InputException.Quote(attribute)} that the option segments names. "
                    + (
                        known.Count == 0
                            ? "Supply the meters' attributes."
                            : $"Choose from {InputException.Printable(string.Join(", ", known.Order(StringComparer.Ordinal)))}."
                    )
            );
        }
    }

    // A segment's forecasts are stored under its id, as a meter's are. One that is too long ends in a hash, to stay distinct.
    private static string SegmentId(string attribute, Meter meter)
    {
        string id = $"({attribute}={meter.Attributes.GetValueOrDefault(attribute)})";
        if (id.Length <= MeterReadings.LongestId)
        {
            return id;
        }

        string ending = $"...{Seeds.For(0, id):x8})";
        int kept = MeterReadings.LongestId - ending.Length;
        return string.Concat(id.AsSpan(0, char.IsHighSurrogate(id[kept - 1]) ? kept - 1 : kept), ending);
    }
}
