using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;
using NodaTime.TimeZones;

namespace LoadForecast.Formats.Context;

/// <summary>A location's records, or one of its forecasts. Within it, each time comes once.</summary>
internal readonly record struct WeatherSource(string Location, Instant? IssuedAt);

/// <summary>Gives weather rows their instants. An observation has no length, so this is far simpler than for readings.</summary>
internal sealed class WeatherClock(Table table, TimeColumns times, FileReport report)
{
    private readonly DateTimeZone? _zone = times.HasTimeOfDay ? TableZone.Find(table, times, report) : null;
    private readonly bool _hasTimeOfDay = times.HasTimeOfDay;
    private readonly bool _hasStartClock = times.HasStartClock;
    private readonly int _slotMinutes = report.Options.Interval
        ?? (Array.Find(table.Columns, column => column.Role == ColumnRole.Slot) is { Values.Length: > 25 } ? 30 : 60);
    private readonly HashSet<(WeatherSource, Instant)> _passes = [];
    private readonly HashSet<(WeatherSource, int)> _days = [];
    private readonly Dictionary<WeatherSource, Instant> _last = [];

    /// <summary>Whether it is a clock time in the hour that the clocks skip.</summary>
    public bool IsSkipped(RowTime time) =>
        StampOf(time) is { Day: { } day, Offset: null } && _zone?.MapLocal(Local(day, time)).Count == 0;

    /// <summary>A date alone is a whole day, stamped with its midnight in UTC.</summary>
    public (Instant Time, bool IsWholeDay) Of(RowTime time, WeatherSource source, Rows row)
    {
        Stamp stamp = StampOf(time);
        int day = stamp.Day ?? throw times.Fault(row, times.Main);
        LocalDateTime local = Local(day, time);
        if (stamp.Offset is { } offset)
        {
            return (local.InUtc().ToInstant() - Duration.FromMinutes(offset), false);
        }

        if (time.Slot is null && (stamp.Second is null || (stamp.Second == 0 && !_hasTimeOfDay)))
        {
            return _days.Add((source, day))
                ? (local.InUtc().ToInstant(), true)
                : throw table.Fault(
                    row,
                    times.Main,
                    $"{local.Date:uuuu-MM-dd} comes twice. Give one row for each day, or add the time of day."
                );
        }

        DateTimeZone zone = _zone
            ?? TableZone.Find(table, times, report)
            ?? throw report.Unanswered(times.ZoneQuestion, Setting.TimeZone);
        ZoneLocalMapping mapping = zone.MapLocal(local);
        Instant instant = zone.AtLeniently(local).ToInstant();
        if (mapping.Count == 0 && time.Slot is null && stamp.Second < NodaConstants.SecondsPerDay)
        {
            throw report.Unanswered(
                $"Line {row.Line} is in an hour that does not exist on {local.Date:uuuu-MM-dd}, when the clocks change in {zone.Id}. The file's time zone may be UTC or standard time all year, or the hour may be padding.",
                Setting.SkippedHour
            );
        }

        if (
            _passes.Count > 0
            && _last.TryGetValue(source, out Instant last)
            && instant - last == Duration.FromHours(2)
            && _passes.Contains((source, last))
            && !_passes.Contains((source, last - Duration.FromHours(1)))
        )
        {
            report.Warn(
                $"The clocks in {zone.Id} go back on {local.Date:uuuu-MM-dd}, but the file has the repeated hour only once. If it keeps UTC or standard time all year, say so.",
                Setting.FileTimeZone
            );
        }

        if (mapping.Count == 2)
        {
            // The pass that is nearer to the row before comes first, whichever way the file runs.
            Instant[] passes =
            [
                .. new[] { instant, mapping.Last().ToInstant() }.OrderBy(pass =>
                    Math.Abs((pass - _last.GetValueOrDefault(source, instant)).TotalSeconds)
                ),
            ];
            Instant free = Array.Find(passes, pass => !_passes.Contains((source, pass)));
            instant = free != default ? free : passes[0];
            _passes.Add((source, instant));
        }

        return (_last[source] = instant, false);
    }

    // A start at midnight is a time like any other, which the end must not replace.
    private Stamp StampOf(RowTime time) => time.Start.With(_hasStartClock ? time.End with { Second = null } : time.End);

    private LocalDateTime Local(int day, RowTime time) =>
        Stamp.DateOf(day).AtMidnight().PlusSeconds(time.Slot * _slotMinutes * 60 ?? StampOf(time).Second ?? 0);
}
