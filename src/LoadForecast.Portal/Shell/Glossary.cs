namespace LoadForecast.Portal.Shell;

/// <summary>The meanings of words that several pages use, for <see cref="Term"/>.</summary>
internal static class Glossary
{
    public const string Completeness =
        "The share of intervals that have a reading, from each meter's first reading to its last. A missing reading is never taken as zero.";

    public const string Peak = "The highest mean power over one interval.";

    public const string Solar =
        "The rated power of the solar panels behind a meter. It is an estimate, from how the net load dips in the sun.";

    public const string OutlierDays =
        "Days that resemble none of the meter's other days, among its latest 365 complete ones. The more it has, the harder it is to forecast.";

    public const string Dbscan =
        "DBSCAN puts two days in one cluster when their readings lie closer than a tenth of the meter's mean daily energy. A day with no such neighbour is an outlier.";

    public const string Champion = "The model version that makes this portfolio's live forecasts.";

    public const string Challenger =
        "A newly fitted version on trial. It replaces the champion only if it forecasts better on days that neither has learnt from.";

    public const string Band = "The range in which the reading should fall nine times in ten.";

    public const string DayOff = "Saturdays, Sundays and the portfolio's holidays.";

    public const string Silhouette =
        "How much closer meters are to their own cluster than to the next one, from -1 to 1. Above 0.5 the clusters are distinct, and below 0.25 they overlap a lot.";

    public const string Shape =
        "Load by hour, divided by the meter's own mean. A small and a large customer with the same habits have the same shape.";
}
