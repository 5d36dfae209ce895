using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Customers;

/// <summary>
/// Who has fallen silent at a cut-off, and how likely each is to be a customer still. Without supply dates a silent meter may have
/// left or may only be late, so the portfolio's own past decides. Nothing from the cut-off on has a say.
/// </summary>
public sealed class Attendance
{
    /// <summary>A meter that is silent for longer, while others report, is taken to have left unless its supply dates say otherwise.</summary>
    public const int DaysUntilLeft = 28;

    /// <summary>Only after so many days does a missing reading turn into a customer who had left.</summary>
    public const int DaysUntilStopped = Silence.DaysOfGrace + 1;

    // With no past to go by, the chance halves in so many days. That guess weighs as much as so many past silences.
    private const double HalfLifeDays = 4,
        WeightOfGuess = 2;

    private readonly LocalCalendar _calendar;
    private readonly ReportedTime _time;
    private readonly int _cutoff;
    private readonly int _arrived;

    // By days of silence: the past silences that lasted at least so long and then ended.
    private readonly int[] _cameBack = new int[DaysUntilLeft + 1];

    // By the day on which they began: the silences that are still going on.
    private readonly Dictionary<int, int> _undecided = [];
    private readonly int _left;
    private readonly int _mostOnOneDay;

    internal Attendance(Silence[] past, ReportedTime time, LocalCalendar calendar, int cutoff, int arrived)
    {
        _time = time;
        _calendar = calendar;
        _cutoff = cutoff;
        _arrived = arrived;
        Dictionary<int, int> decided = [];
        foreach (Silence silence in past)
        {
            bool isOver = silence.End < cutoff;
            int days = time.Days(silence.First, isOver ? silence.End : arrived);
            if (days <= Silence.DaysOfGrace)
            {
                continue;
            }

            for (int day = 0; isOver && day <= Math.Min(days, DaysUntilLeft); day++)
            {
                _cameBack[day] += silence.Meters;
            }

            _left += !isOver && days > DaysUntilLeft ? silence.Meters : 0;
            Dictionary<int, int> byDay = isOver || days > DaysUntilLeft ? decided : _undecided;
            byDay[time.DayOf(silence.First)] = byDay.GetValueOrDefault(time.DayOf(silence.First)) + silence.Meters;
        }

        _mostOnOneDay = decided.Values.DefaultIfEmpty().Max();
    }

    /// <summary>For how many whole days most other meters have reported since this one last did. Zero if it never has.</summary>
    public int SilentDays(Meter meter) => meter.HeardUntil(_cutoff) is { } heard ? _time.Days(heard, _arrived) : 0;

    /// <summary>Whether it is too long silent to be merely late, and no supply date vouches for it.</summary>
    public bool HasStopped(Meter meter) =>
        !meter.Supply.KnowsEnds && _time.Days(SilentFrom(meter), _arrived) > Silence.DaysOfGrace;

    /// <summary>The chance that it is still a customer, on the days that its supply covers.</summary>
    public float ChanceOf(Meter meter)
    {
        if (!HasStopped(meter))
        {
            return 1;
        }

        int from = SilentFrom(meter);
        int days = _time.Days(from, _arrived);
        if (days > DaysUntilLeft)
        {
            return 0;
        }

        double guess = Math.Pow(0.5, (days - Silence.DaysOfGrace) / HalfLifeDays);
        double learnt = (_cameBack[days] + (WeightOfGuess * guess)) / (_cameBack[days] + _left + WeightOfGuess);

        // The past tells little when far more stop on one day than ever did, as when one grid operator's files fail to come.
        double explained = Math.Min(1, 2.0 * _mostOnOneDay / _undecided.GetValueOrDefault(_time.DayOf(from), 1));
        return (float)((explained * learnt) + ((1 - explained) * guess));
    }

    // Readings from before a customer joined are history, so silence counts from the start of the supply at the earliest.
    private int SilentFrom(Meter meter) =>
        meter.HeardUntil(_cutoff) is not { } heard ? _cutoff
        : meter.Supply.Periods is [.., { From: LocalDate joined }] ? Math.Max(heard, _calendar.StartOf(joined))
        : heard;
}
