using System.Globalization;
using System.Text.RegularExpressions;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Finds value columns whose headings are times: a day per row, a day per column, or a meter per row.</summary>
internal static partial class TimesAcross
{
    private const int FewestTimes = 4;
    private const int FewestSlots = 23;

    /// <summary>Empty if the table is not of this kind.</summary>
    public static ValueColumn[] Find(Table table, TimeColumns times)
    {
        ValueColumn[] found = Search(table, times);
        foreach (ValueColumn column in found)
        {
            var heading = new Label(column.Heading);
            column.Column.Role ??= heading.Has(Terms.Status) ? ColumnRole.Ignore : heading.Channel ?? ColumnRole.Import;
        }

        return found;
    }

    private static ValueColumn[] Search(Table table, TimeColumns times)
    {
        Column[] free =
        [
            .. table.Columns.Where(column =>
                column.Role is null or >= ColumnRole.Import and <= ColumnRole.Net
                && (column.Values.Length == 0 || column.IsNumeric)
            ),
        ];
        ValueColumn[] stamped = [.. free.Select(column => Stamped(column, times.Order)).OfType<ValueColumn>()];
        if (stamped.Length >= FewestTimes && (stamped[0].Time.Start.Day is null ? !times.HasTimeOfDay : !times.HasDate))
        {
            return [.. stamped.GroupBy(column => column.Heading).SelectMany(day => WithClosingMidnight([.. day]))];
        }

        if (times.HasTimeOfDay || !times.HasDate)
        {
            return [];
        }

        // Without a header, the values are what follows the date.
        IEnumerable<ValueColumn?> numbered = table.HasHeader
            ? free.Select(Numbered)
            : free.Where(column => column.Index > times.Main)
                .Select((column, at) => new ValueColumn(column, "") { Time = new RowTime(default, default, at + 1, 0) });
        return
        [
            .. numbered
                .OfType<ValueColumn>()
                .GroupBy(column => column.Heading)
                .Where(day => day.Count() >= FewestSlots)
                .SelectMany(day => AsClocksIfSo([.. day])),
        ];
    }

    private static ValueColumn? Stamped(Column column, DateOrder order)
    {
        Match match = TimeInHeading().Match(column.Name);
        foreach (
            (string time, string beside) in new[]
            {
                (column.Name, ""),
                (match.Value, column.Name.Remove(match.Index, match.Length)),
            }
        )
        {
            bool isRange =
                StampParser.TryParseRange(time, order, out Stamp start, out Stamp end)
                && (start.Day is null || end.Day is not null);
            if (isRange || StampParser.TryParse(time, order, out start))
            {
                // A letter tells the two passes of the repeated hour apart, as their order does.
                string rest = beside.Trim(' ', '_', '-', '*', '(', ')');
                return new ValueColumn(column, rest.Length == 1 && rest != "W" ? "" : rest)
                {
                    Time = new RowTime(start, isRange ? end : default, null, 0),
                };
            }
        }

        return null;
    }

    private static ValueColumn? Numbered(Column column) =>
        NumberInHeading().Match(column.Name) is { Success: true } match
            ? new ValueColumn(column, column.Name.Remove(match.Index, match.Length).Trim(' ', '_', '-'))
            {
                Time = new RowTime(default, default, int.Parse(match.Value, CultureInfo.InvariantCulture), 0),
            }
            : null;

    // 0030, 0100 and so on are times of day.
    private static ValueColumn[] AsClocksIfSo(ValueColumn[] day) =>
        day.Max(column => column.Time.Slot) is > 400 and <= 2500
            ? WithClosingMidnight([
                .. day.Select(column =>
                    column with
                    {
                        Time = new RowTime(
                            new Stamp(null, NumericStamps.SecondOfDay($"{column.Time.Slot}", false), null),
                            default,
                            null,
                            0
                        ),
                    }
                ),
            ])
        : day.Max(column => column.Time.Slot) <= 400 ? day
        : [];

    // 00:00 after 23:30 is the end of the same day.
    private static ValueColumn[] WithClosingMidnight(ValueColumn[] day) =>
        day is [{ Time.Start.Second: > 0 }, .., { Time.Start: { Day: null, Second: 0 } } last]
            ?
            [
                .. day[..^1],
                last with
                {
                    Time = last.Time with { Start = last.Time.Start with { Second = NodaConstants.SecondsPerDay } },
                },
            ]
            : day;

    [GeneratedRegex(
        @"\d{1,2}[:h]\d\d(:\d\d)?( ?[AP]M)?( ?(-|–|to) ?\d{1,2}[:h]\d\d(:\d\d)?( ?[AP]M)?)?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeInHeading();

    [GeneratedRegex("(?<![0-9])[0-9]{1,4}(?=[^0-9]*$)")]
    private static partial Regex NumberInHeading();
}
