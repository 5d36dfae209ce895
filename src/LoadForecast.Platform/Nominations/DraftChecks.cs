using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>The reasons to hold a draft until a person has looked at it.</summary>
internal static class DraftChecks
{
    private const double MostShare = 0.2;
    private const double MostRevision = 0.1;
    private const double MostDeparture = 0.25;

    // A day that is forecast to be this much warmer or colder than a recent one more likely has a wrong unit.
    private const float MostDegrees = 15;

    /// <param name="fault">Why the champion did not make it, if it did not.</param>
    public static IEnumerable<Doubt> OfFooting(Footing footing, string? fault)
    {
        (DoubtKind Kind, double Kwh, string What)[] parts =
        [
            (DoubtKind.SuspectReadings, footing.OnSuspect, "is for meters whose latest readings are suspect, and held back"),
            (DoubtKind.MissingWeather, footing.OnClimate, "had no weather forecast, so the season's usual weather stands in"),
            (DoubtKind.Fallback, footing.OnFallback, "fell back to a simple rule"),
        ];
        return parts
            .Where(part => part.Kwh > MostShare * footing.Kwh)
            .Select(part => new Doubt(part.Kind, $"{100 * part.Kwh / footing.Kwh:0}% of the energy {part.What}."))
            .Concat(fault is null ? [] : [new Doubt(DoubtKind.Fallback, fault)]);
    }

    /// <summary>Null unless it is far from the day's last sound draft, beyond what that one's band allowed for.</summary>
    public static Doubt? OfRevision(DayForecast draft, DayForecast sound) =>
        Distance(draft.Total, sound) is var moved && moved > Math.Max(MostRevision, HalfBand(sound, sound))
            ? new Doubt(DoubtKind.ImplausibleMove, $"It has moved by {100 * moved:0}% from the last sound draft.")
            : null;

    /// <summary>Null unless it is far from the latest day of its kind, and the weather does not account for that.</summary>
    public static Doubt? OfDeparture(DayForecast draft, Series fromWeather, PastLoad past, LocalDate day)
    {
        if (!past.Fits(draft) || StandIn.For(day, past) is not var (expected, like))
        {
            return null;
        }

        float apart = Math.Abs(draft.Celsius - past.Of(like, past.Celsius).Mean());
        float moved = (float)Distance(draft.Total, expected);

        // Where the model does not say what the weather added, each degree excuses a little.
        double unexplained =
            apart > MostDegrees ? moved
            : fromWeather.IsEmpty ? moved - (float.IsNaN(apart) ? 0 : apart * MostDeparture / MostDegrees)
            : Math.Min(moved, Distance(draft.Total.Map((step, kwh) => kwh - fromWeather[step]), expected));
        return
            unexplained
            > Math.Max(
                MostDeparture,
                2 * HalfBand(draft, expected) * Math.Min(1, expected.Total.MeanSize() / draft.Total.MeanSize())
            )
            ? new Doubt(
                DoubtKind.ImplausibleMove,
                $"It is {100 * moved:0}% from what {like:ddd d MMM} suggests, which is the latest day of its kind."
            )
            : null;
    }

    /// <summary>Whether a rival's forecast is near enough to the own one to be blended in.</summary>
    public static bool IsCredible(Series rival, DayForecast own) =>
        !rival.IsEmpty && Distance(rival, own) <= Math.Max(MostDeparture, 2 * HalfBand(own, own));

    // The mean gap between the intervals, as a share of the reference's load. A shifted peak counts, as a change of level does.
    private static double Distance(Series kwh, DayForecast reference) =>
        reference.Total.MeanSize() is > 0 and var size
            ? reference.Total.Map((step, other) => kwh[step] - other).MeanSize() / size
            : 0;

    private static double HalfBand(DayForecast forecast, DayForecast reference) =>
        forecast.Quantiles is [var low, .., var high]
            ? (DayForecast.Energy(high) - DayForecast.Energy(low)) / 2 / low.Length / reference.Total.MeanSize()
            : 0;
}
