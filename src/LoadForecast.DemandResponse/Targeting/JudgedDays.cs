using LoadForecast.Core;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>The past days that stand for the days on which a programme will call, oldest first.</summary>
/// <param name="Note">What a user should know of them, if anything.</param>
public sealed record JudgedDays(IReadOnlyList<WindowDay> Days, string? Note)
{
    public const int Fewest = 5;

    // With fewer, the programme's own months say too little.
    private const int EnoughInSeason = 15;

    /// <param name="events">Their days are left out.</param>
    public static JudgedDays Of(
        ProgrammeRules rules,
        LocalCalendar calendar,
        LocalDate firstDay,
        LocalDate lastDay,
        IReadOnlyList<EventSpan> events
    )
    {
        int cutoff = calendar.EndOf(lastDay);
        WindowDay[] ofType =
        [
            .. Enumerable
                .Range(1 - rules.HistoryDays, rules.HistoryDays)
                .Select(lastDay.PlusDays)
                .Where(date => date >= firstDay)
                .Select(date => WindowDay.On(date, rules.Window, calendar))
                .Where(day =>
                    day.Window.Length > 0 && day.Window.End <= cutoff && rules.IsOfItsDayType(calendar[day.DayStart].Kind)
                )
                .Where(day => !events.Any(span => span.Overlaps(day.DayStart, Math.Max(day.DayEnd, day.Window.End)))),
        ];
        if (ofType.Length < Fewest)
        {
            throw new InputException(
                $"By {lastDay:uuuu-MM-dd} the readings have {Wording.Count(ofType.Length, "day")} of the programme's type without an event, and a ranking needs {Fewest}. Supply more readings."
            );
        }

        WindowDay[] inSeason = [.. ofType.Where(day => rules.Months.Contains(day.Date.Month))];
        return inSeason.Length >= Math.Min(EnoughInSeason, ofType.Length)
            ? new JudgedDays(inSeason, null)
            : new JudgedDays(
                ofType,
                "The readings have too few days in the programme's months, so other months stand in for them."
            );
    }
}
