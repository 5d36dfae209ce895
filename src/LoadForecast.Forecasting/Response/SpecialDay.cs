using System.Numerics.Tensors;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Forecasting.Response;

/// <summary>What a response missed on a holiday, a day around one, or a day at the turn of the year. No two holidays are alike, but each repeats.</summary>
/// <param name="Number">Days since 1970.</param>
/// <param name="Shape">The mean error, and then its daily waves.</param>
public sealed record SpecialDay(int Number, float[] Shape)
{
    internal const int Waves = 6;

    private const int MostYears = 6;

    // One year may be chance, so fewer years count for less, unless the square of the effect is many times the errors' variance.
    private const float YearsOfDoubt = 0.7f,
        Chance = 2;

    private static readonly int[] Around = [0, 1, -1, 2, -2];

    internal static bool IsOne(LocalDate date, LocalCalendar calendar) =>
        IsTurnOfYear(date) || Around.Any(days => calendar.Holidays.Contains(date.PlusDays(days)));

    /// <summary>The special days that have nearly all their errors, against the days around them.</summary>
    internal static SpecialDay[] In(Series errors, LocalCalendar calendar)
    {
        List<SpecialDay> found = [];
        Span<float> waves = stackalloc float[Waves];
        for (
            LocalDate date = calendar[errors.First].Date;
            !errors.IsEmpty && calendar.StartOf(date) < errors.End;
            date = date.PlusDays(1)
        )
        {
            Series day = errors.Between(calendar.StartOf(date), calendar.EndOf(date));
            if (!IsOne(date, calendar) || day.CountMeasured() < 0.9 * calendar.StepsPerDay)
            {
                continue;
            }

            var shape = new float[1 + Waves];
            int count = day.CountMeasured();
            shape[0] = day.Mean() - UsualAround(date, errors, calendar);
            foreach ((int step, float error) in day.Measured())
            {
                ResponseTerms.WavesAt(calendar[step], calendar.StepsPerDay, waves);
                TensorPrimitives.MultiplyAdd(waves, 2 * error / count, shape.AsSpan(1), shape.AsSpan(1));
            }

            found.Add(new SpecialDay(NumberOf(date), shape));
        }

        return [.. found];
    }

    /// <summary>The shape to expect on a date from its like in earlier years, or null if they hold none.</summary>
    internal static float[]? ShapeOn(LocalDate date, SpecialDay[] known, float variance, LocalCalendar calendar)
    {
        if (known is [] || !IsOne(date, calendar))
        {
            return null;
        }

        // At the turn of the year a day goes by its date, and otherwise by its distance from the holiday.
        int away = IsTurnOfYear(date) ? 0 : Around.First(days => calendar.Holidays.Contains(date.PlusDays(days)));
        DayKind KindOf(LocalDate day) => calendar[calendar.StartOf(day)].Kind;
        float[][] earlier =
        [
            .. from years in Enumerable.Range(1, MostYears)
            let twin = IsTurnOfYear(date)
                ? date.PlusYears(-years)
                : YearTwin.Of(date.PlusDays(away), KindOf(date.PlusDays(away)), years, calendar.Holidays).PlusDays(-away)
            where (KindOf(twin).IsWeekend, KindOf(twin).IsHoliday) == (KindOf(date).IsWeekend, KindOf(date).IsHoliday)
            join day in known on NumberOf(twin) equals day.Number
            select day.Shape,
        ];
        if (earlier is [])
        {
            return null;
        }

        float doubt = YearsOfDoubt * Math.Min(Chance * variance / MathF.Pow(earlier.Average(shape => shape[0]), 2), 1);
        return [.. earlier[0].Select((_, i) => earlier.Sum(shape => shape[i]) / (earlier.Length + doubt))];
    }

    private static float UsualAround(LocalDate date, Series errors, LocalCalendar calendar) =>
        Enumerable
            .Range(-14, 29)
            .Select(date.PlusDays)
            .Where(day => !IsOne(day, calendar))
            .Select(day => errors.Between(calendar.StartOf(day), calendar.EndOf(day)).Mean())
            .Where(float.IsFinite)
            .DefaultIfEmpty()
            .Average();

    private static bool IsTurnOfYear(LocalDate date) => date is { Month: 12, Day: >= 21 } or { Month: 1, Day: <= 3 };

    private static int NumberOf(LocalDate date) => Period.DaysBetween(new LocalDate(1970, 1, 1), date);
}
