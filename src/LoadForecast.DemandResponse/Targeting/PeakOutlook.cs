using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>How likely a day's window is to hold a peak of the portfolio, and when in it.</summary>
/// <param name="PeakKw">The highest forecast in the window.</param>
/// <param name="LowKw">That interval's 5% quantile.</param>
/// <param name="HighKw">Its 95% quantile.</param>
/// <param name="Chance">That the load passes the peak level. Null if there is no such level.</param>
/// <param name="Suggested">The intervals around the highest that could well be the peak themselves.</param>
/// <param name="HighestStep">The highest interval of the whole day, which may lie outside the window.</param>
public sealed record PeakOutlook(
    WindowDay Day,
    double PeakKw,
    double LowKw,
    double HighKw,
    double? Chance,
    EventSpan Suggested,
    int HighestStep
)
{
    public const int LevelDays = 60;

    /// <summary>
    /// The kW that the window's highest interval has passed on one in ten of the latest days of the programme's type. Null with under ten of them.
    /// </summary>
    public static double? LevelOf(Series total, ProgrammeRules rules, LocalCalendar calendar)
    {
        if (total.IsEmpty)
        {
            return null;
        }

        LocalDate last = calendar[total.End - 1].Date;
        double[] peaks =
        [
            .. Enumerable
                .Range(0, LevelDays)
                .Select(back => WindowDay.On(last.PlusDays(-back), rules.Window, calendar))
                .Where(day => rules.IsOfItsDayType(calendar[day.DayStart].Kind) && float.IsFinite(day.Kw(total)))
                .Select(day => (double)total[HighestOf(total, day.Window.First, day.Window.End)] * day.StepsPerHour)
                .Order(),
        ];
        return peaks.Length >= 10 ? Statistics.Quantile(peaks, 0.9) : null;
    }

    /// <summary>Judges as much of the window as has been forecast. Null if none has.</summary>
    public static PeakOutlook? Of(WindowDay day, Series total, IReadOnlyList<Series> quantiles, double? levelKw)
    {
        Series window = total.Between(day.Window.First, day.Window.End);
        if (window.IsEmpty || quantiles is [])
        {
            return null;
        }

        double Kw(int quantile, int step) => quantiles[quantile][step] * day.StepsPerHour;
        double ChanceAt(int step, double level) => ChanceAbove([.. quantiles.Select((_, quantile) => Kw(quantile, step))], level);

        // A day's errors mostly go together, so its likeliest interval stands for the window. If they did not, the chance would be higher.
        int top = HighestOf(window, window.First, window.End);
        return new PeakOutlook(
            day,
            window[top] * day.StepsPerHour,
            Kw(QuantileLevels.P05, top),
            Kw(QuantileLevels.P95, top),
            levelKw is { } level ? window.Measured().Max(forecast => ChanceAt(forecast.Step, level)) : null,
            Around(top, window, day.StepsPerHour, step => Kw(QuantileLevels.P75, step) >= Kw(QuantileLevels.P50, top)),
            HighestOf(total, day.DayStart, Math.Max(day.DayEnd, window.End))
        );
    }

    private static int HighestOf(Series series, int first, int end) =>
        series.Between(first, end).Measured().MaxBy(value => value.Value).Step;

    // Between two quantiles, and beyond the outer ones, the load is taken to be normal.
    private static double ChanceAbove(double[] quantiles, double level)
    {
        int upper = Math.Clamp(quantiles.Count(kw => kw < level), 1, quantiles.Length - 1);
        double width = quantiles[upper] - quantiles[upper - 1];
        if (width <= 0)
        {
            return quantiles[upper] > level ? 1 : 0;
        }

        double z = double.Lerp(
            QuantileLevels.Normal[upper - 1],
            QuantileLevels.Normal[upper],
            (level - quantiles[upper - 1]) / width
        );
        return Distributions.NormalBelow(-z);
    }

    // It grows towards its higher neighbour, until it is an hour long and neither neighbour is a rival of the top.
    private static EventSpan Around(int top, Series window, int leastSteps, Func<int, bool> isRival)
    {
        var span = new EventSpan(top, top + 1);
        while (
            Neighbours(span).Where(step => !float.IsNaN(window[step]) && (span.Length < leastSteps || isRival(step))).ToArray()
                is [_, ..] open
        )
        {
            int next = open.MaxBy(step => window[step]);
            span = new EventSpan(Math.Min(span.First, next), Math.Max(span.End, next + 1));
        }

        return span;

        static int[] Neighbours(EventSpan span) => [span.First - 1, span.End];
    }
}
