using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.Formats.Tables;

/// <summary>Reads a row's time from the columns that have a part of it.</summary>
internal sealed class TimeColumns
{
    private readonly Table _table;
    private readonly ZoneAbbreviations _abbreviations;
    private readonly (Column Column, Spelling Spelling)[] _columns;
    private int? _secondsApart;

    public TimeColumns(Table table, FileReport report)
    {
        _table = table;
        _abbreviations = new ZoneAbbreviations(report);
        _columns =
        [
            .. table
                .Columns.Where(column => column.Role is >= ColumnRole.Time and <= ColumnRole.Duration)
                .Select(column => (column, SpellingOf(column))),
        ];
        Column? dated = _columns
            .FirstOrDefault(part => part.Spelling is Spelling.Text or Spelling.Range && TimeRoles.HasDates(part.Column))
            .Column;
        Order = DateOrderFinder.Find(dated is null ? table.Header : DistinctCells(dated), table.Preset, report);
    }

    private enum Spelling
    {
        Text,
        Range,
        Number,
        ClockNumber,
        DayFraction,
        Whole,
    }

    public DateOrder Order { get; }

    public IEnumerable<Column> Columns => _columns.Select(part => part.Column);

    public bool HasDate =>
        _table.Preset?.FirstDay is not null
        || _columns.Any(part =>
            part.Column.Role == ColumnRole.Day || (part.Spelling != Spelling.Whole && TimeRoles.HasDates(part.Column))
        );

    public bool HasTimeOfDay => _columns.Any(HasClock);

    /// <summary>Whether a time of day is written for the start of a row, and not only for its end.</summary>
    public bool HasStartClock =>
        _columns.Any(part => part.Spelling == Spelling.Range || (part.Column.Role != ColumnRole.End && HasClock(part)));

    /// <summary>The column to blame for a row's time.</summary>
    public int Main => _columns.Length > 0 ? _columns[0].Column.Index : 0;

    /// <summary>Whether some sampled stamp needs a time zone.</summary>
    public bool HasClockTimes =>
        !_columns.Any(part =>
            part.Column.Role == ColumnRole.Offset
                ? part.Column.Cells.All(cell => OffsetIn(cell) is not null)
                : part.Column.Mostly(cell => TryStamp(cell, part.Spelling, out Stamp stamp, out _) && stamp.Offset is not null)
        );

    /// <summary>The usual step between the sampled times of day, or 0.</summary>
    public int SecondsApart => _secondsApart ??= UsualStep();

    public string ZoneQuestion =>
        $"The time zone is unclear: times such as {InputException.Quote(_table.Columns[Main].Values.FirstOrDefault())} have no UTC offset.";

    /// <summary>Returns the column that cannot be read, or -1.</summary>
    public int TryRead(Rows row, out RowTime time)
    {
        Stamp start = default;
        Stamp end = default;
        int? slot = null;
        int minutes = 0;
        int year = 0;
        int month = 0;
        int? day = null;
        int? dayOfMonth = null;
        int? second = null;
        int? offset = null;
        time = default;
        foreach ((Column column, Spelling spelling) in _columns)
        {
            ReadOnlySpan<char> cell = row[column.Index];
            if (spelling != Spelling.Whole)
            {
                if (!TryStamp(cell, spelling, out Stamp stamp, out Stamp until))
                {
                    return column.Index;
                }

                (start, end) =
                    column.Role == ColumnRole.End && spelling != Spelling.Range
                        ? (start, end.With(stamp))
                        : (start.With(stamp), end.With(until));
                continue;
            }

            int number = 0;
            if (
                column.Role == ColumnRole.Offset
                    ? (offset = OffsetIn(cell)) is null && !cell.IsEmpty && !cell.Contains('/')
                    : !int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out number)
            )
            {
                return column.Index;
            }

            switch (column.Role)
            {
                case ColumnRole.Slot when _table.Preset?.FirstDay is { } first:
                    day = Stamp.DayOf(first.Year, first.Month, first.Day) + Math.Min(number / 100, 9999) - 1;
                    slot = number % 100;
                    break;
                case ColumnRole.Slot when number <= 400:
                    slot = number;
                    break;
                case ColumnRole.Year:
                    year = number;
                    break;
                case ColumnRole.Month:
                    month = number;
                    break;
                case ColumnRole.Day:
                    dayOfMonth = number;
                    break;
                case ColumnRole.Hour when number <= 25:
                    second = (second ?? 0) + (number * 3600);
                    break;
                case ColumnRole.Minute when number <= 60:
                    second = (second ?? 0) + (number * 60);
                    break;
                case ColumnRole.Duration:
                    // No interval of use is longer than an hour, so a larger number counts seconds, unless it is a day's minutes.
                    minutes = number >= 300 && number != NodaConstants.MinutesPerDay ? number / 60 : number;
                    break;
                case not ColumnRole.Offset:
                    return column.Index;
            }
        }

        if (dayOfMonth is not null)
        {
            day = Stamp.DayOf(year, month, dayOfMonth.Value);
            if (day is null)
            {
                return Main;
            }
        }

        time = new RowTime(start.With(new Stamp(day, second, offset)), end with { Offset = end.Offset ?? offset }, slot, minutes);
        return -1;
    }

    public InputException Fault(Rows row, int column) => new($"{Problem(row, column)} {Remedy(row, column)}");

    public string Problem(Rows row, int column)
    {
        string place = _table.Place(row.Line, column);
        if (row[column].IsEmpty)
        {
            return $"{place}: the time is blank.";
        }

        string example = _table.Columns[column].Values.FirstOrDefault(cell => StampParser.TryParse(cell, Order, out _))
            ?? "2024-06-01 14:00";
        return $"{place}: {InputException.Quote(row[column])} is not a date or time from 1970 to 2099 like {InputException.Quote(example)}.";
    }

    public static string Remedy(Rows row, int column) =>
        row[column].IsEmpty
            ? "Fill it in, or remove the row if it is a total or a note."
            : "Correct it, or check the date order.";

    private static int? OffsetIn(ReadOnlySpan<char> cell) =>
        StampParser.TryParseOffset(cell, out int minutes) ? minutes
        : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double hours) && Math.Abs(hours) <= 14 * 60
            ? (int)(Math.Abs(hours) <= 14 ? hours * 60 : hours)
        : null;

    private static Spelling SpellingOf(Column column) =>
        column.Role is not (ColumnRole.Time or ColumnRole.Start or ColumnRole.End) ? Spelling.Whole
        : column.Mostly(IsRange) ? Spelling.Range
        : !column.IsNumeric ? Spelling.Text
        : TimeRoles.HasDates(column) ? Spelling.Number
        : column.Values.All(cell => NumericStamps.SecondOfDay(cell, isFraction: false) % 300 == 0)
        && !column.Values.Any(cell => cell.Length > 5)
            ? Spelling.ClockNumber
        : Spelling.DayFraction;

    // "00:00-05:00" after a date is an offset, and "00:00-00:15" a range.
    private static bool IsRange(string cell) =>
        Enum.GetValues<DateOrder>()
            .Any(order =>
                StampParser.TryParseRange(cell, order, out Stamp start, out Stamp end)
                && (
                    end.Day is not null
                    || start.Day is null
                    || (end.Second - start.Second + NodaConstants.SecondsPerDay) % NodaConstants.SecondsPerDay is > 0 and <= 3600
                )
            );

    private int UsualStep()
    {
        (Column? clock, Spelling spelling) = _columns.FirstOrDefault(part => TimeRoles.HasClock(part.Column));
        int[] seconds =
        [
            .. (clock?.Values ?? [])
                .Select(cell => TryStamp(cell, spelling, out Stamp stamp, out _) ? stamp.Second : null)
                .OfType<int>()
                .Distinct(),
        ];
        int[] steps = [.. seconds.Zip(seconds.Skip(1), (first, next) => Math.Abs(next - first)).Order()];
        return steps is [] ? 0 : steps[steps.Length / 2];
    }

    private bool TryStamp(ReadOnlySpan<char> cell, Spelling spelling, out Stamp stamp, out Stamp until)
    {
        stamp = default;
        until = default;
        switch (spelling)
        {
            case Spelling.Text:
                bool isRead = StampParser.TryParse(cell, Order, out stamp);
                stamp = isRead ? _abbreviations.Settle(stamp, cell) : stamp;
                return isRead;
            case Spelling.Range:
                return StampParser.TryParseRange(cell, Order, out stamp, out until);
            case Spelling.Number:
                return NumericStamps.TryParse(cell, out stamp);
            case Spelling.Whole:
                return false;
            default:
                stamp = new Stamp(null, NumericStamps.SecondOfDay(cell, spelling == Spelling.DayFraction), null);
                return stamp.Second is not null;
        }
    }

    private static bool HasClock((Column Column, Spelling Spelling) part) =>
        part.Column.Role is ColumnRole.Slot or ColumnRole.Hour
        || part.Spelling is Spelling.ClockNumber or Spelling.DayFraction
        || TimeRoles.HasClock(part.Column);

    // A file sorted by time repeats each stamp for every meter.
    private IEnumerable<string> DistinctCells(Column column)
    {
        using Rows rows = _table.Open();
        for (string last = ""; rows.Next(); )
        {
            if (
                !rows[column.Index].SequenceEqual(last)
                && !(last.Length > 11 && rows[column.Index].StartsWith(last.AsSpan(0, 11)))
            )
            {
                yield return last = rows[column.Index].ToString();
            }
        }
    }
}
