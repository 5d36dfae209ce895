using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>What a table's headings say of the ends of an interval that its times mark.</summary>
internal sealed class StampSides
{
    public const int LastMinute = (24 * 60) - 1;

    public StampSides(Table table)
    {
        Column[] Of(ColumnRole role) => [.. table.Columns.Where(column => column.Role == role)];
        Column[] starts = Of(ColumnRole.Start);
        Column[] plain = Of(ColumnRole.Time);
        Column[] ends = Of(ColumnRole.End);
        bool hasPlainClock = plain.Any(TimeRoles.HasClock);

        // A file sorted by time may show nothing but midnight in its first rows, so a start counts even without a time of day.
        HasStarts = starts.Any(TimeRoles.HasClock) || (starts.Length > 0 && !hasPlainClock);
        HasOnlyEnds =
            !HasStarts
            && !hasPlainClock
            && (plain.Length == 0 ? ends.Length > 0 : ends.Any(TimeRoles.HasClock) && !ends.Any(TimeRoles.HasDates));
        HasDateApart = starts.Length + plain.Length + ends.Length > 1;
        AreAMinuteShort = plain.Concat(ends).Any(column => column.Mostly(cell => StampParser.Sniff(cell)?.Second % 300 == 240));
        int[] seconds =
        [
            .. plain
                .Concat(ends)
                .Where(TimeRoles.HasClock)
                .SelectMany(column => column.Cells.Distinct())
                .Select(cell => StampParser.Sniff(cell)?.Second)
                .OfType<int>()
                .Distinct(),
        ];
        MayCloseEarly =
            !HasStarts
            && seconds.Length > 2
            && seconds.All(second => (second > 0 && second % 300 == 0) || second == LastMinute * 60);
    }

    public bool HasStarts { get; }

    public bool HasOnlyEnds { get; }

    public bool HasDateApart { get; }

    /// <summary>As in 00:14 and 00:29.</summary>
    public bool AreAMinuteShort { get; }

    /// <summary>Whether 23:59 can only stand for 24:00, since the other times are round and none is 00:00.</summary>
    public bool MayCloseEarly { get; }

    public StampSide? Side =>
        HasOnlyEnds ? StampSide.End
        : HasStarts ? StampSide.Start
        : null;
}
