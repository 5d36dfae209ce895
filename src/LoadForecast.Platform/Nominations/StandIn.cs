using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>What to expect of a day without any model: the latest days of its kind, moved with the temperature or else with the trend.</summary>
/// <param name="Like">The latest of those days.</param>
internal sealed record StandIn(DayForecast Forecast, LocalDate Like)
{
    public const int Days = 28;

    private const int Week = 7;
    private const int LikeDaysAveraged = 5;
    private const float MostMove = 0.25f;

    // A day's weather and chance pass. On London, New England and Texas, this mix erred less than the latest day or the mean.
    private const float ShareOfLatest = 0.6f;

    // In squared degrees. It keeps a month of even weather from giving a steep slope.
    private const float Shrinkage = 10;

    /// <summary>Null if no whole day is known.</summary>
    /// <param name="celsius">As recorded, and then as forecast.</param>
    public static StandIn? For(LocalDate day, PastLoad past, Series celsius = default)
    {
        Series load = Series.Overlay([past.Locked, past.Actual]);
        LocalDate[] known = [.. past.Before(day, load).Take(Days)];
        if (known is [])
        {
            return null;
        }

        float[] MeanOf(IEnumerable<LocalDate> days)
        {
            float[][] rows = [.. days.Select(other => past.Moved(other, day, load))];
            return [.. rows[0].Select((_, at) => rows.Average(row => row[at]))];
        }

        float Warmth(LocalDate other) => past.Of(other, celsius).Mean();
        LocalDate[] alike = [.. known.Where(other => past.IsLike(other, day)).DefaultIfEmpty(known[0]).Take(LikeDaysAveraged)];
        float[] kwh =
        [
            .. MeanOf(alike).Zip(past.Moved(alike[0], day, load), (usual, latest) => float.Lerp(usual, latest, ShareOfLatest)),
        ];
        float warmer = Warmth(day) - float.Lerp(alike.Average(Warmth), Warmth(alike[0]), ShareOfLatest);
        float move = float.IsNaN(warmer)
            ? Trend(day, alike[0], known, past, load)
            : warmer * KwhPerDegree(known, past, load, celsius) / kwh.Average(MathF.Abs);
        move = float.IsFinite(move) ? Math.Clamp(move, -MostMove, MostMove) : 0;
        return new StandIn(
            new DayForecast(
                past.Calendar.Grid,
                past.Calendar.StartOf(day),
                past.Data.Channel,
                [.. kwh.Select(value => value + (move * Math.Abs(value)))],
                Quantiles: [],
                MeanOf(known.Take(Week))
            ),
            alike[0]
        );
    }

    // By how much the load has grown in a week. A day of the same kind that is recent shows that already.
    private static float Trend(LocalDate day, LocalDate like, LocalDate[] known, PastLoad past, Series load) =>
        known[0].PlusDays(-Week) is var before
        && Period.DaysBetween(like, day) > Week / 2
        && known.Contains(before)
        && past.IsLike(known[0], before)
            ? (past.Of(known[0], load).MeanSize() / past.Of(before, load).MeanSize()) - 1
            : 0;

    // By least squares, among days of the same kind.
    private static float KwhPerDegree(LocalDate[] known, PastLoad past, Series load, Series celsius)
    {
        (float Degrees, float Kwh)[] departures =
        [
            .. from day in known
            let point = (Celsius: past.Of(day, celsius).Mean(), Kwh: past.Of(day, load).Mean())
            where !float.IsNaN(point.Celsius)
            group point by past.KindOf(day) into kind
            from point in kind
            select (point.Celsius - kind.Average(each => each.Celsius), point.Kwh - kind.Average(each => each.Kwh)),
        ];
        return departures.Sum(each => each.Degrees * each.Kwh)
            / (Shrinkage + departures.Sum(each => each.Degrees * each.Degrees));
    }
}
