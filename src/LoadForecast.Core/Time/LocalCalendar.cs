using System.Runtime.CompilerServices;
using NodaTime;

namespace LoadForecast.Core.Time;

/// <summary>Local days, clock times and holidays for the steps of a grid, with daylight saving.</summary>
public sealed class LocalCalendar
{
    private const int MarginDays = 200;

    private readonly LocalStep[] _table;
    private readonly int _tableStart;

    // Lags look at one step of every day, and these few bytes of it stay in the cache where the table would not.
    private readonly Brief[] _briefs = [];

    private readonly DateTimeZone _livedZone;

    /// <summary>For a few questions: it has no holidays, and works nothing out ahead.</summary>
    public LocalCalendar(TimeGrid grid, DateTimeZone zone)
    {
        Grid = grid;
        Zone = zone;
        StepsPerDay = grid.StepsPerDay;
        _livedZone = SummerTime.ZoneFor(zone);
        Holidays = new HashSet<LocalDate>();
        _table = [];
    }

    /// <summary>Answers for any step, and fastest for those near <paramref name="first"/> to <paramref name="end"/>.</summary>
    public LocalCalendar(TimeGrid grid, DateTimeZone zone, IEnumerable<LocalDate> holidays, int first, int end)
    {
        Grid = grid;
        Zone = zone;
        _livedZone = SummerTime.ZoneFor(zone);
        Holidays = holidays.ToHashSet();
        StepsPerDay = grid.StepsPerDay;
        _tableStart = first - (MarginDays * StepsPerDay);
        _table = [.. Enumerable.Range(_tableStart, end - first + (2 * MarginDays * StepsPerDay)).Select(Describe)];
        _briefs = [.. _table.Select(Brief.Of)];
    }

    public TimeGrid Grid { get; }

    public DateTimeZone Zone { get; }

    public IReadOnlySet<LocalDate> Holidays { get; }

    /// <summary>The steps of a day without a clock change, and so the number of slots.</summary>
    public int StepsPerDay { get; }

    public LocalStep this[int step] =>
        (uint)(step - _tableStart) < (uint)_table.Length ? _table[step - _tableStart] : Describe(step);

    public bool IsDayOff(int step) => BriefAt(step).IsDayOff;

    public int StartOf(LocalDate day) => Grid.FirstStepOf(day, Zone);

    /// <summary>The step after the day's last.</summary>
    public int EndOf(LocalDate day) => StartOf(day.PlusDays(1));

    public LocalDateTime ClockAt(int step) => Grid.StartOf(step).InZone(Zone).LocalDateTime;

    /// <summary>The step with the same clock time some days earlier, or one an hour away if clocks skipped that time.</summary>
    public int DaysEarlier(int step, int days) => AtOffset(step - (days * StepsPerDay), BriefAt(step).UtcOffsetMinutes);

    /// <summary>The same for <paramref name="days"/> and each further day back.</summary>
    public void DaysEarlier(int step, int days, Span<int> steps)
    {
        int offset = BriefAt(step).UtcOffsetMinutes;
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = AtOffset(step - ((days + i) * StepsPerDay), offset);
        }
    }

    /// <summary>A step for each slot of the local day that holds <paramref name="step"/>. A skipped slot gets one an hour away.</summary>
    public int[] SlotsOfDay(int step)
    {
        int start = this[step].DayStart;
        var steps = new int[StepsPerDay];
        for (int slot = 0; slot < steps.Length; slot++)
        {
            int guess = start + slot;
            LocalStep local = this[guess];
            steps[slot] = Math.Max(start, guess + slot - local.Slot - (local.DayStart > start ? StepsPerDay : 0));
        }

        return steps;
    }

    /// <summary>How many days back the step's clock time last came before <paramref name="limit"/>: at least one.</summary>
    public int DaysBackTo(int step, int limit)
    {
        int days = Math.Max(1, (step - limit) / StepsPerDay);
        while (DaysEarlier(step, days) >= limit)
        {
            days++;
        }

        return days;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AtOffset(int step, int utcOffsetMinutes) =>
        utcOffsetMinutes - BriefAt(step).UtcOffsetMinutes is not 0 and var shift ? step + (shift / Grid.Minutes) : step;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Brief BriefAt(int step) =>
        (uint)(step - _tableStart) < (uint)_briefs.Length ? _briefs[step - _tableStart] : BriefBeyond(step);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Brief BriefBeyond(int step) => Brief.Of(Describe(step));

    private LocalStep Describe(int step)
    {
        ZonedDateTime time = Grid.StartOf(step).InZone(Zone);
        return new LocalStep(
            time.Date,
            StartOf(time.Date),
            ((time.Hour * 60) + time.Minute) / Grid.Minutes,
            DayKind.Of(time.Date, Holidays),
            time.Offset.Seconds / 60,
            _livedZone.GetZoneInterval(time.ToInstant()).Savings != Offset.Zero
        );
    }

    private readonly record struct Brief(short UtcOffsetMinutes, bool IsDayOff)
    {
        public static Brief Of(LocalStep local) => new((short)local.UtcOffsetMinutes, local.IsDayOff);
    }
}
