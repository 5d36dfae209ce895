using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Readings;

/// <summary>Meters that are forecast as a sum too: the whole portfolio, or a segment of it.</summary>
/// <param name="Id"><see cref="Meter.TotalId"/>, or for a segment the likes of <c>(tariff=ToU)</c>.</param>
public sealed record Total(string Id, IReadOnlyList<Meter> Meters)
{
    /// <summary>The portfolio's total, then one for each value of the attribute, if one is named.</summary>
    public static IReadOnlyList<Total> All(Dataset data, string attribute)
    {
        if (attribute != "" && !data.Meters.Any(meter => meter.Attributes.ContainsKey(attribute)))
        {
            string[] known = Meter.AttributeNames(data.Meters);
            throw new InputException(
                $"No meter has the attribute {InputException.Quote(attribute)} that the option segments names. "
                    + (
                        known.Length == 0
                            ? "Supply the meters' attributes."
                            : $"Choose from {InputException.Printable(string.Join(", ", known))}."
                    )
            );
        }

        Total[] totals =
        [
            new(Meter.TotalId, data.Meters),
            .. data
                .Meters.Where(_ => attribute != "")
                .GroupBy(meter => SegmentId(attribute, meter))
                .OrderBy(segment => segment.Key, StringComparer.Ordinal)
                .Select(segment => new Total(segment.Key, [.. segment])),
        ];
        return totals.Select(total => total.Id).Intersect(data.Meters.Select(meter => meter.Id)).FirstOrDefault() is { } taken
            ? throw new InputException(
                $"A meter has the id {InputException.Quote(taken)}, which a segment needs. Rename the meter."
            )
            : totals;
    }

    /// <summary>
    /// The sum as one meter, for a model to learn from. A meter's gap would read as a drop in the total, so it is
    /// filled from that meter's last known week, until it counts as having left. No value depends on a later reading,
    /// which makes the series safe to cut anywhere.
    /// </summary>
    public Meter AsMeter(Dataset data)
    {
        LocalCalendar calendar = data.Calendar;
        var sums = new double[data.End - data.First];
        var anyReading = new bool[sums.Length];
        foreach (Series load in Meters.Select(meter => meter.Load))
        {
            for (int step = load.First, known = step; step < data.End; step++)
            {
                if (!float.IsNaN(load[step]))
                {
                    sums[step - data.First] += load[step];
                    anyReading[step - data.First] = true;
                    known = step + 1;
                }
                else if (step - known <= Meter.DaysUntilLeft * calendar.StepsPerDay)
                {
                    float usual = SameTime.Mean(load, calendar, step, known, days: 7);
                    sums[step - data.First] += float.IsNaN(usual) ? load[known - 1] : usual;
                }
            }
        }

        return new Meter(Id, new Series(data.First, [.. sums.Select((sum, at) => anyReading[at] ? (float)sum : float.NaN)]));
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
