using System.Globalization;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tables;

/// <summary>Finds the columns that say when a row is, by their headings and their cells.</summary>
internal static class TimeRoles
{
    private const int MostSlots = 300;
    private const Terms AboutTime = Terms.Time | Terms.Start | Terms.End;

    public static void Assign(Table table)
    {
        // Times come before the values, which in a wide table are thousands of columns.
        Column[] free = [.. table.Columns.Take(40).Where(column => column.Role is null)];
        bool byHand = table.Columns.Any(column => column.Role is ColumnRole.Time or ColumnRole.Start or ColumnRole.End);
        Column[] stamps = [.. free.Where(column => column.Mostly(cell => StampParser.LooksLikeTime(cell)))];
        foreach (Column column in stamps)
        {
            column.Role = column.Label.Has(Terms.Revision) ? ColumnRole.Revised : Side(column);
        }

        if (!byHand && !stamps.Any(HasDates))
        {
            AssignNumericDates(table, free);
        }

        // A logger may call its only time "created_at".
        if (!table.Columns.Any(IsDated) && Array.Find(stamps, column => column.Role == ColumnRole.Revised) is { } only)
        {
            only.Role = ColumnRole.Time;
        }

        // The period that was exported may stand beside each row's own time.
        if (stamps.Any(column => IsDated(column) && HasClock(column) && column.Values.Length > 2))
        {
            foreach (Column constant in stamps.Where(column => IsDated(column) && column.Values.Length == 1))
            {
                constant.Role = ColumnRole.Ignore;
            }
        }

        KeepOneOfEach(table, byHand);
        bool hasClock = table.Columns.Any(column =>
            column.Role is ColumnRole.Time or ColumnRole.Start or ColumnRole.End && HasClock(column)
        );
        foreach (Column column in free.Where(column => column.Role is null && column.Label.Unit is null))
        {
            column.Role = Detail(column, table, hasClock);
        }
    }

    public static bool HasDates(Column column) =>
        column.Role != ColumnRole.Revised && column.Mostly(cell => (StampParser.Sniff(cell) ?? AsNumber(cell))?.Day is not null);

    /// <summary>A date at midnight in every row is a date alone, as a spreadsheet keeps it.</summary>
    public static bool HasClock(Column column) =>
        column.Values.Any(cell => (StampParser.Sniff(cell) ?? AsNumber(cell)) is { Second: > 0 } or { Day: null, Second: 0 });

    private static bool IsDated(Column column) =>
        column.Role == ColumnRole.Day
        || (column.Role is ColumnRole.Time or ColumnRole.Start or ColumnRole.End && HasDates(column));

    private static Stamp? AsNumber(string cell) => NumericStamps.TryParse(cell, out Stamp stamp) ? stamp : null;

    private static ColumnRole Side(Column column) =>
        column.Label.Has(Terms.Start) ? ColumnRole.Start
        : column.Label.Has(Terms.End) ? ColumnRole.End
        : ColumnRole.Time;

    private static void AssignNumericDates(Table table, Column[] free)
    {
        Column[] numbers = [.. free.Where(column => column.Role is null && column.Mostly(cell => AsNumber(cell) is not null))];
        Column[] named =
        [
            .. numbers.Where(column =>
                (
                    column.Label.Has(AboutTime | Terms.Day)
                    || (column.Label.Words is ["data"] && column.IsWhole && column.Values[0].Length >= 8)
                ) && !column.Label.Has(Terms.AnyMeter | Terms.Revision)
            ),
        ];

        // Without a heading, only a number that changes and could be nothing else will do.
        foreach (
            Column column in named.Length > 0 || table.HasHeader
                ? named
                : numbers.Where(column => column is { IsWhole: true, Values: [{ Length: >= 8 }, _, ..] }).TakeLast(1)
        )
        {
            column.Role = Side(column);
        }

        (Terms Term, ColumnRole Role)[] parts =
        [
            (Terms.Year, ColumnRole.Year),
            (Terms.Month, ColumnRole.Month),
            (Terms.Day, ColumnRole.Day),
        ];
        Column?[] found = [.. parts.Select(part => Array.Find(free, column => column.IsWhole && column.Label.IsOnly(part.Term)))];
        if (named.Length == 0 && found.All(column => column is not null))
        {
            Array.ForEach([0, 1, 2], part => found[part]!.Role = parts[part].Role);
        }
    }

    // A file may give the time twice, as in UTC and on the local clock, or have other dates beside it.
    private static void KeepOneOfEach(Table table, bool byHand)
    {
        Column[] times =
        [
            .. table
                .Columns.Where(column => column.Role is ColumnRole.Time or ColumnRole.Start or ColumnRole.End)
                .OrderByDescending(column => column.IsMapped)
                .ThenByDescending(column => HasDates(column) && HasClock(column) && column.Values.Length > 1)
                .ThenByDescending(column =>
                    StampParser.Sniff(column.Values.FirstOrDefault()) is { Day: not null, Second: not null }
                    && column.Values.Length == 1
                    && column.Label.Rest == ""
                )
                .ThenByDescending(column => column.Role != ColumnRole.Time)
                .ThenByDescending(column =>
                    StampParser.Sniff(column.Values.FirstOrDefault())?.Offset is not null || column.Label.Words.Contains("utc")
                )
                .ThenByDescending(column => column.Values.Length > 1),
        ];

        // Two unnamed times of which the second is always a little later are a start and an end.
        if (
            !byHand
            && times.All(column => column.Role == ColumnRole.Time)
            && times.Where(HasClock).OrderBy(column => column.Index).ToArray() is [var start, var end]
            && IsJustAfter(end, start)
        )
        {
            (start.Role, end.Role) = (ColumnRole.Start, ColumnRole.End);
        }

        HashSet<(bool IsEnd, bool IsDate)> taken = [];
        foreach (Column column in times)
        {
            bool isEnd = column.Role == ColumnRole.End;
            bool dates = HasDates(column);
            bool clock = HasClock(column);
            bool isNeeded = (!dates || !taken.Contains((isEnd, true))) && (!clock || !taken.Contains((isEnd, false)));
            if (
                column.IsMapped
                || (isNeeded && !(byHand && times.Any(other => other.IsMapped && HasDates(other) && HasClock(other))))
            )
            {
                if (dates)
                {
                    taken.Add((isEnd, true));
                }

                if (clock)
                {
                    taken.Add((isEnd, false));
                }
            }
            else
            {
                column.Role = ColumnRole.Ignore;
            }
        }
    }

    private static bool IsJustAfter(Column end, Column start) =>
        start.Cells.Length > 1
        && end.Cells[0] != start.Cells[0]
        && (end.Cells[0] == start.Cells[1] || end.Cells[1] == start.Cells[0]);

    private static ColumnRole? Detail(Column column, Table table, bool hasClock)
    {
        Label label = column.Label;
        if (label.Has(Terms.Zone))
        {
            return ColumnRole.Offset;
        }

        if (label.Has(Terms.Duration) && column.IsWhole)
        {
            return ColumnRole.Duration;
        }

        if (
            !label.Has(AboutTime | Terms.Slot | Terms.Hour | Terms.Minute | Terms.Year | Terms.Month)
            || label.Has(Terms.AnyEnergy & ~Terms.Value)
            || !column.IsNumeric
        )
        {
            return null;
        }

        bool isSlot =
            column.IsWhole
            && column.Values.All(cell =>
                cell.Length <= 3 && (!int.TryParse(cell, CultureInfo.InvariantCulture, out int slot) || slot <= MostSlots)
            );
        bool isClock =
            column.Values.Any(cell => cell.Length > 2)
            && column.Values.All(cell =>
                NumericStamps.SecondOfDay(cell, isFraction: false) % 300 == 0
                || NumericStamps.SecondOfDay(cell, isFraction: true) % 300 == 0
            );
        if (hasClock || label.Rest.Any(char.IsAsciiDigit) || label.Has(Terms.Year | Terms.Month))
        {
            return label.Has(Terms.Value) || (label.Rest.Any(char.IsAsciiDigit) || !column.IsWhole) ? null : ColumnRole.Ignore;
        }

        return label.Has(Terms.Minute) ? ColumnRole.Minute
            : isClock && label.Has(AboutTime | Terms.Hour) ? Side(column)
            : !isSlot || label.Has(Terms.Value) ? null
            : label.Has(Terms.Hour) && table.Columns.Any(other => other.Label.IsOnly(Terms.Minute)) ? ColumnRole.Hour
            : table.Columns.Any(other => other.Role == ColumnRole.Slot) ? ColumnRole.Ignore
            : ColumnRole.Slot;
    }
}
