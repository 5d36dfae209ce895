using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;
using NodaTime.TimeZones;

namespace LoadForecast.Formats.DataStreams;

/// <summary>
/// One stream's readings on a day of 23 or 25 hours. Files count such a day by the wall clock or by the time since midnight,
/// and few say which. Each way is tried, and the one that finds a place for every reading is taken.
/// </summary>
/// <param name="utc">When the day starts, and how long it is, in minutes.</param>
internal sealed class ChangeDay(StreamSet file, FileReport report, int day, (int Start, int Length) utc, int usualMinutes)
{
    private const int Day = NodaConstants.MinutesPerDay;

    private Reading[] _readings = [];
    private int[] _minutes = [];

    private bool IsEnd => file.Stamps == StampSide.End;

    private string Date => $"{Stamp.DateOf(day):uuuu-MM-dd}";

    /// <summary>Gives UTC times to the readings at the indices. Those that are padding keep their clock.</summary>
    public void Place(Span<Reading> all, List<int> indices)
    {
        _readings = new Reading[indices.Count];
        for (int i = 0; i < indices.Count; i++)
        {
            _readings[i] = all[indices[i]];
        }

        _minutes = [.. _readings.Select(reading => LocalClock.Split(reading, file).Minute)];
        int?[] times = Ways().MinBy(Faults)!;
        Report(times);
        for (int i = 0; i < indices.Count; i++)
        {
            if (times[i] is { } time)
            {
                // An end less a start is an hour out where the change lies between them.
                int minutes =
                    _readings[i].Minutes <= Math.Min(usualMinutes, 60) || _readings[i].Minutes == 60 ? _readings[i].Minutes : 0;
                all[indices[i]] = _readings[i] with { Time = time, Clock = Clock.Utc, Minutes = minutes };
            }
        }
    }

    // The likeliest comes first, and wins a tie.
    private IEnumerable<int?[]> Ways()
    {
        int[] filled = [.. _minutes.Where((_, i) => !_readings[i].IsBlank).Distinct()];
        int reach = filled.DefaultIfEmpty().Max() + (IsEnd ? 0 : usualMinutes);
        bool areSlots = _readings[0].Clock == Clock.Slot;
        if (reach > Day || (areSlots && reach != Day))
        {
            yield return SinceMidnight();
        }

        yield return OnTheWall(0);
        if (IsEnd)
        {
            // Some files write the wall time of the start, plus the interval.
            yield return OnTheWall(usualMinutes);
        }

        if (areSlots || filled.Length * usualMinutes >= utc.Length)
        {
            yield return SinceMidnight();
        }
    }

    private int?[] SinceMidnight() =>
        [.. _minutes.Select(minute => minute - (IsEnd ? 1 : 0) < utc.Length ? utc.Start + minute : (int?)null)];

    private int?[] OnTheWall(int lead)
    {
        LocalDateTime midnight = Stamp.DateOf(day).AtMidnight();
        ZoneLocalMapping[] mappings = [.. _minutes.Select(minute => file.Zone!.MapLocal(midnight.PlusMinutes(minute - lead)))];
        HashSet<int> second = SecondPass([.. Enumerable.Range(0, mappings.Length).Where(i => mappings[i].Count == 2)]);
        return
        [
            .. mappings.Select(
                (mapping, i) =>
                    mapping.Count == 0 || _minutes[i] - (IsEnd ? 1 : 0) >= Day
                        ? (int?)null
                        : (int)((second.Contains(i) ? mapping.Last() : mapping.First()).ToInstant().ToUnixTimeSeconds() / 60)
                            + lead
            ),
        ];
    }

    // Only the order of the rows tells the two passes of the repeated hour apart. They may follow or alternate.
    private HashSet<int> SecondPass(int[] repeated)
    {
        repeated = Direction() < 0 ? [.. Enumerable.Reverse(repeated)] : repeated;
        int turn = Enumerable
            .Range(1, Math.Max(repeated.Length - 1, 0))
            .FirstOrDefault(at => _minutes[repeated[at]] < _minutes[repeated[at - 1]], repeated.Length);
        HashSet<int> second = [];
        foreach (int[] same in repeated.GroupBy(i => _minutes[i]).Select(group => group.ToArray()))
        {
            // Beyond two, rows are copies or revisions: of the first pass where the value or the alternation says so.
            bool hasCopies =
                !file.RepeatsAddUp && same.Length > 2 && same.Select(i => _readings[i].Value).Distinct().Count() == 2;

            // Registers that share a label may also stand side by side in each pass.
            bool hasTwins = file.RepeatsAddUp && same.Length > 2 && Math.Abs(same[1] - same[0]) == 1;
            second.UnionWith(
                same.Length == 1 ? same.Where(i => Array.IndexOf(repeated, i) >= turn)
                : hasTwins ? same[(same.Length / 2)..]
                : hasCopies ? same.Where(i => !_readings[i].Value.Equals(_readings[same[0]].Value))
                : same.Where((_, turnOfRow) => turnOfRow % 2 == 1)
            );
        }

        return second;
    }

    // From -1 for newest first to 1 for oldest first.
    private double Direction() =>
        _minutes.Zip(_minutes.Skip(1), (a, b) => Math.Sign(b - a)).Where(sign => sign != 0).DefaultIfEmpty(1).Average();

    private (int Lost, int Padding) Faults(int?[] times)
    {
        int[] filled = [.. Enumerable.Range(0, times.Length).Where(i => !_readings[i].IsBlank)];
        int[] placed = [.. filled.Select(i => times[i]).OfType<int>()];
        int padding = filled.Count(i => times[i] is null && _readings[i].Value == 0);
        return (filled.Length - padding - placed.Distinct().Count(), padding);
    }

    private void Report(int?[] times)
    {
        int[] homeless = [.. Enumerable.Range(0, times.Length).Where(i => times[i] is null && !_readings[i].IsBlank)];
        bool Copies(int shift) =>
            homeless.All(i =>
                Array.IndexOf(_minutes, _minutes[i] + shift) is >= 0 and var other && _readings[other].Value == _readings[i].Value
            );
        if (homeless.Length > 0)
        {
            if (
                report.Options.SkippedHour != SkippedHour.Drop
                && homeless.Any(i => _readings[i].Value != 0)
                && !Copies(-60)
                && !Copies(60)
            )
            {
                throw report.Unanswered(
                    $"Line {_readings[homeless[0]].Line} has a reading in an hour that does not exist on {Date}, when the clocks change in {file.Zone!.Id}. "
                        + "The file's time zone may be UTC or standard time all year, or the hour may be padding.",
                    Setting.SkippedHour
                );
            }

            report.Warn(
                $"The hour that the clocks skip on {Date} is padded, from line {_readings[homeless[0]].Line}. Those values were left out."
            );
        }

        int placed = times.Where((time, i) => time is not null && !_readings[i].IsBlank).Distinct().Count();
        if (utc.Length > Day && placed * usualMinutes == Day)
        {
            report.Warn(
                $"The clocks in {file.Zone!.Id} go back on {Date}, but the file has the repeated hour only once. If it keeps UTC or standard time all year, say so.",
                Setting.FileTimeZone
            );
        }
        else if (
            utc.Length > Day
            && _minutes.Distinct().Count() < _minutes.Length
            && Math.Abs(Direction()) < 0.5
            && _minutes.Length > 12
        )
        {
            report.Warn($"The rows of {Date} are not in order of time, so the two passes of the repeated hour may be swapped.");
        }
    }
}
