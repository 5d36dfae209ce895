using NodaTime;

namespace LoadForecast.Core.Live;

/// <summary>Days in a row on which the total was forecast too high, or too low, by more than this model usually is.</summary>
/// <param name="Bias">The mean over those days, in percent.</param>
public sealed record Drift(LocalDate From, LocalDate To, double Bias, double UsualBias)
{
    /// <summary>Enough to know what is usual, and near enough to be of the same season.</summary>
    public const int DaysRemembered = 90;

    private const int DaysWatched = 7,
        FewestDays = 3,
        FewestDaysToLearnFrom = 14;

    // One outage or festival must not look like a lasting change, nor set what is usual.
    private const double LargestDailyBias = 30;

    private const double SmallestUsualBias = 2.5,
        Threshold = 3.2;

    // The spread of a sum of days grows by this power of their number. It is above a half because errors come in spells.
    private const double Persistence = 0.6;

    /// <summary>The size of a usual day's bias, in percent.</summary>
    public static double UsualOf(IEnumerable<double> dailyBiases) =>
        Math.Sqrt(dailyBiases.Select(Limited).DefaultIfEmpty().Average(bias => bias * bias));

    /// <summary>The strongest such run among the latest days, or null if there is none.</summary>
    /// <param name="inBacktest">What <see cref="UsualOf"/> gave in the backtest.</param>
    public static Drift? Find(IReadOnlyList<LiveDay> days, double inBacktest)
    {
        (LocalDate Day, double Bias)[] known =
        [
            .. days.Where(day => day is { Measured: >= 0.5, Total.Bias: not null })
                .Select(day => (day.Day, Limited(day.Total.Bias!.Value))),
        ];

        // Live forecasts have later readings and worse weather than a backtest, so their own past may set a wider standard.
        double[] earlier = [.. known.SkipLast(DaysWatched).Select(day => day.Bias)];
        double live = earlier.Length >= FewestDaysToLearnFrom ? UsualOf(earlier) : 0;
        double usual = Math.Max(Math.Max(inBacktest, live), SmallestUsualBias);
        (LocalDate Day, double Bias)[] latest = [.. known.TakeLast(DaysWatched)];
        return (
            from first in Enumerable.Range(0, latest.Length)
            from count in Enumerable.Range(FewestDays, Math.Max(latest.Length - first - FewestDays + 1, 0))
            let run = latest[first..(first + count)]
            let sum = run.Sum(day => day.Bias)
            let strength = Math.Abs(sum) / (usual * Math.Pow(count, Persistence))
            where strength > Threshold && run.All(day => day.Bias * sum > 0)
            orderby strength descending
            select new Drift(run[0].Day, run[^1].Day, sum / count, usual)
        ).FirstOrDefault();
    }

    public override string ToString() =>
        FormattableString.Invariant(
            $"From {From:d MMM} to {To:d MMM uuuu}, the total was forecast too {(Bias > 0 ? "high" : "low")} every day, by {Math.Abs(Bias):0}% on average. A usual day is off by {UsualBias:0.#}%."
        );

    private static double Limited(double bias) => Math.Clamp(bias, -LargestDailyBias, LargestDailyBias);
}
