using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Makes readings' times from their rows and headings, and gathers what they show of slots and of the side that stamps are on.</summary>
internal sealed class ReadingTimes
{
    private const int Day = NodaConstants.MinutesPerDay;

    private readonly Table _table;
    private readonly FileReport _report;
    private readonly StampSides _sides;
    private readonly StampSide? _said;
    private readonly StampSide? _shown;
    private (int First, int Last) _clockTimes = (int.MaxValue, int.MinValue);
    private (int First, int Last) _slots = (int.MaxValue, int.MinValue);

    private int? _slotMinutes;

    // How many times are 24:00 and how many 00:00, so that one stray row does not decide for the file.
    private int _closings,
        _midnights;
    private bool _hasLengths;
    private bool _mayCloseEarly;
    private bool _hasClockBesideSlot;

    /// <param name="shown">The side of the stamps, if a register shows it.</param>
    public ReadingTimes(Table table, StampSide? shown, FileReport report)
    {
        _table = table;
        _report = report;
        _sides = new StampSides(table);
        _said = report.Options.Stamps ?? _sides.Side ?? table.Preset?.Stamps;
        _shown = shown;
        _mayCloseEarly = _sides.MayCloseEarly;
    }

    /// <summary>False if the time has no date, or is not on a full minute.</summary>
    public bool TryOf(in RowTime row, in RowTime heading, out Reading reading)
    {
        Stamp start = row.Start.With(heading.Start);
        Stamp end = row.End.With(heading.End);
        (start, end) = _sides.HasOnlyEnds ? (end.With(start with { Second = null }), default) : (start, end);
        reading = default;
        int? fullMinute = Reading.NearestMinute(start.Second ?? 0);
        int day = start.Day ?? 0;
        int minute = fullMinute ?? start.Second!.Value / 60;

        if ((row.Slot ?? heading.Slot) is { } slot)
        {
            _hasClockBesideSlot |= minute > 0;
            if (minute == 0)
            {
                _slots = (Math.Min(_slots.First, slot), Math.Max(_slots.Last, slot));
                reading = reading with { Time = (day * Reading.DayFactor) + slot, Clock = Clock.Slot };
                _slotMinutes = row.Minutes > 0 ? row.Minutes : _slotMinutes;
                return start.Day is not null;
            }
        }

        // An end is often written a minute short, as 00:14.
        int minutes = end.Second is null ? row.Minutes : Length(day, minute, start.Offset, end);
        minutes += minutes % 5 == 4 && minutes > 4 ? 1 : 0;
        minute += _said == StampSide.End && _sides.AreAMinuteShort && end.Second is null && minute % 5 == 4 ? 1 : 0;
        _mayCloseEarly &= minute == StampSides.LastMinute || (minute > 0 && minute % 5 == 0);
        minute += minute == StampSides.LastMinute && _mayCloseEarly ? 1 : 0;
        int time = (day * Day) + minute;
        _hasLengths |= end.Second is not null;
        _closings = _closings + (minute >= Day ? 1 : 0);
        _midnights = _midnights + (minute == 0 ? 1 : 0);
        _clockTimes = (Math.Min(_clockTimes.First, time), Math.Max(_clockTimes.Last, time));
        (reading.Time, reading.Clock) =
            start.Offset is { } offset ? (time - offset, Clock.Utc)
            : minute > Day ? ((day * Reading.DayFactor) + minute, Clock.PastMidnight)
            : (time, Clock.Local);
        reading.Minutes = minutes;
        return start.Day is not null && fullMinute is not null;
    }

    /// <summary>Some files close a day with 00:00 under that day's date. Only the row before shows it.</summary>
    public bool IsClosingMidnight(in Reading reading, DataStream stream)
    {
        bool isSo =
            _sides.HasDateApart
            && reading is { Clock: Clock.Local, Minutes: 0 }
            && reading.Time % Day == 0
            && stream.NextTime == reading.Time + Day
            && _said != StampSide.Start
            && stream.FirstTime % Day != 0;
        (_closings, _midnights) = isSo ? (_closings + 1, _midnights - 1) : (_closings, _midnights);
        return isSo;
    }

    /// <summary>Settles what the times mean, once all are read.</summary>
    public void Describe(StreamSet file)
    {
        if (_slots.Last >= 0)
        {
            // Where the clock is given too, only midnight went by its slot.
            file.Slots = _hasClockBesideSlot ? (_slots.First, 0) : (Math.Min(_slots.First, 1), SlotMinutes());
        }

        if (_hasLengths || _clockTimes.Last < 0)
        {
            return;
        }

        int firstOfDay = _clockTimes.First % Day;
        bool spansWholeDays =
            _clockTimes.Last % Day == 0 && firstOfDay is > 0 and <= 60 && _clockTimes.Last - _clockTimes.First >= Day - 60;
        bool closesDays = _closings > 0 && _closings >= _midnights;
        file.Stamps = _said ?? _shown ?? (closesDays || spansWholeDays ? StampSide.End : StampSide.Start);
        if (_said is null && _shown is not null)
        {
            string side = _shown == StampSide.End ? "end" : "start";
            _report.Assume($"Each time is the {side} of its interval, as the register beside the values shows.", Setting.Stamps);
        }
        else if (_said is null && file.Stamps == StampSide.End)
        {
            string reason = closesDays ? "the days run to 24:00" : "they run from just after midnight to midnight";
            _report.Assume($"Each time was taken for the end of its interval, since {reason}.", Setting.Stamps);
        }
        else if (_said is null)
        {
            _report.Assume("Each time was taken for the start of its interval.", Setting.Stamps);
        }
        else if (_report.Options.Stamps is null && file.Stamps == StampSide.End)
        {
            _report.Assume("Each time is the end of its interval, as its heading or layout says.", Setting.Stamps);
        }
    }

    // 0 where the clocks went back between start and end.
    private static int Length(int day, int minute, int? offset, Stamp end)
    {
        int minutes =
            (((end.Day ?? day) - day) * Day) + ((end.Second!.Value + 30) / 60) - minute - ((end.Offset ?? offset) - offset ?? 0);
        return minutes > 0 ? minutes
            : minutes < -60 || end.Second == 0 ? Math.Max(minutes + Day, 0)
            : 0;
    }

    private int SlotMinutes()
    {
        int count = _slots.Last + 1 - Math.Min(_slots.First, 1);
        bool areHours = _table.Columns.Any(column => column.Role == ColumnRole.Slot && column.Label.Has(Terms.Hour));
        if (
            (_report.Options.Interval ?? _slotMinutes ?? _table.Preset?.Interval ?? (areHours && count <= 25 ? 60 : null)) is
            { } known
        )
        {
            return known;
        }

        int minutes = Array.Find([60, 30, 20, 15, 10, 5], minutes => Math.Abs((count * minutes) - Day) is 0 or 60);
        if (minutes == 0)
        {
            throw _report.Unanswered(
                $"The interval is unclear: the slots run up to {_slots.Last}, which makes no whole day.",
                Setting.Interval
            );
        }

        _report.Assume(
            $"Its slots run from {Math.Min(_slots.First, 1)} to {_slots.Last}, so each was taken for {minutes} minutes, counted from midnight.",
            Setting.Interval
        );
        return minutes;
    }
}
