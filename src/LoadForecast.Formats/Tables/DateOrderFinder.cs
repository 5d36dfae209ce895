using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>Settles whether 01/02/2024 is in January or February.</summary>
internal static partial class DateOrderFinder
{
    private const int EnoughDates = 40;

    /// <param name="cells">Every date of the table. They are read only as far as is needed.</param>
    public static DateOrder Find(IEnumerable<string> cells, Preset? preset, FileReport report)
    {
        if (report.Options.DateOrder is { } given)
        {
            return given;
        }

        Dictionary<DateOrder, HashSet<int>> days = Enum.GetValues<DateOrder>()
            .ToDictionary(order => order, _ => new HashSet<int>());
        string? example = null;
        foreach (string cell in cells)
        {
            Dictionary<DateOrder, int> readings = Readings(cell, days.Keys);
            if (readings.Count == 0)
            {
                continue;
            }

            // A year in front, or a month's name, is the same in any order.
            if (example is null && !ThreeNumbers().IsMatch(cell))
            {
                return DateOrder.Dmy;
            }

            example ??= cell;
            days = days.Where(order => readings.ContainsKey(order.Key)).ToDictionary();
            foreach ((DateOrder order, HashSet<int> seen) in days)
            {
                seen.Add(readings[order]);
            }

            if (days.Count == 1 || days.Values.First().Count >= EnoughDates)
            {
                break;
            }
        }

        return example is null ? DateOrder.Dmy : Choose(days, example, preset, report);
    }

    private static DateOrder Choose(Dictionary<DateOrder, HashSet<int>> days, string example, Preset? preset, FileReport report)
    {
        // Readings come for days in a row. In the wrong order they would lie a month or a year apart.
        (DateOrder Order, int InARow)[] ranked =
        [
            .. days.Select(order => (order.Key, InARow: order.Value.Count(day => order.Value.Contains(day + 1))))
                .Where(order => order.Key != DateOrder.Ymd || order.InARow > 0 || days.Count == 1)
                .OrderByDescending(order => order.InARow),
        ];
        if (
            ranked.All(order => days[order.Order].SetEquals(days[ranked[0].Order]))
            && (ranked.Length == 1 || days[ranked[0].Order].Count == 1)
        )
        {
            return ranked[0].Order;
        }

        DateOrder? usual = preset?.DateOrder ?? (example.AsSpan(0, 3).Contains('.') ? DateOrder.Dmy : null);
        bool isClear = ranked[0].InARow > 2 * ranked[1].InARow;
        if (usual is { } known && days.ContainsKey(known) && (!isClear || ranked[0].Order == known))
        {
            report.Assume($"Dates are {Words(known)}, as is usual in this layout.", Setting.DateOrder);
            return known;
        }

        if (isClear)
        {
            report.Warn(
                $"The date order is not settled by any date such as {InputException.Quote(example)}. They were read {Words(ranked[0].Order)}, as only then do the days follow one another.",
                Setting.DateOrder
            );
        }
        else
        {
            report.Ask(
                $"The date order is unclear: {InputException.Quote(example)} may have the day or the month first.",
                Setting.DateOrder
            );
        }

        return ranked[0].Order;
    }

    private static Dictionary<DateOrder, int> Readings(string cell, IEnumerable<DateOrder> orders)
    {
        Dictionary<DateOrder, int> readings = [];
        foreach (DateOrder order in orders)
        {
            if (
                (StampParser.TryParse(cell, order, out Stamp stamp) || StampParser.TryParseRange(cell, order, out stamp, out _))
                && stamp.Day is { } day
            )
            {
                readings[order] = day;
            }
        }

        // With a year of four digits at the end, year first is not a reading of its own.
        if (ThreeNumbers().Match(cell).Groups["last"].Length == 4)
        {
            readings.Remove(DateOrder.Ymd);
        }

        return readings;
    }

    private static string Words(DateOrder order) =>
        order switch
        {
            DateOrder.Dmy => "day first",
            DateOrder.Mdy => "month first",
            _ => "year first",
        };

    // The only dates whose order matters. A weekday may come before them.
    [GeneratedRegex(@"^[^0-9]*[0-9]{1,2}[-/.][-/.\s]*[0-9]{1,2}[-/.][-/.,\s]*(?<last>[0-9]+)")]
    private static partial Regex ThreeNumbers();
}
