using System.Globalization;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Scoring;
using NodaTime;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>Errors by the local calendar. Each list is in its natural order, and leaves out what has no reading.</summary>
/// <param name="ByWeekday">Holidays stand apart, after Sunday.</param>
/// <param name="ByDay">Named like 2013-08-23.</param>
public sealed record ErrorsOverTime(
    IReadOnlyList<Slice> ByTimeOfDay,
    IReadOnlyList<Slice> ByWeekday,
    IReadOnlyList<Slice> ByMonth,
    IReadOnlyList<Slice> ByDay
)
{
    private static readonly string[] Weekdays = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", "Holiday"];

    public static ErrorsOverTime Of(LocalCalendar calendar, IEnumerable<ScoredSeries> all, int first, int end)
    {
        var steps = new Slice[end - first];
        foreach (ScoredSeries series in all)
        {
            foreach ((int step, _) in series.Actual.Measured())
            {
                steps[step - first] = steps[step - first].Plus(Slice.At(series, step));
            }
        }

        Slice[] By<TKey>(Func<int, TKey> key, Func<TKey, string> name) =>
            [
                .. Enumerable
                    .Range(first, steps.Length)
                    .Where(step => steps[step - first].Points > 0)
                    .GroupBy(key, step => steps[step - first])
                    .OrderBy(part => part.Key)
                    .Select(part => Slice.Sum(name(part.Key), part)),
            ];

        return new ErrorsOverTime(
            By(step => calendar.ClockAt(step).TimeOfDay, time => Write(time, "HH:mm")),
            By(step => calendar[step].IsHoliday ? Weekdays.Length - 1 : calendar[step].Weekday, day => Weekdays[day]),
            By(step => DateAdjusters.StartOfMonth(calendar[step].Date), month => Write(month, "MMM uuuu")),
            By(step => calendar[step].Date, day => Write(day, "uuuu-MM-dd"))
        );
    }

    private static string Write(IFormattable value, string pattern) => value.ToString(pattern, CultureInfo.InvariantCulture);
}
