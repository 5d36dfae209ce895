using NodaTime;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>Days in a row on which the total's bias was far from zero, or far from what it was just before.</summary>
/// <param name="Bias">The mean over those days, in percent.</param>
/// <param name="BiasBefore">If it is the step that is unusual, the mean over the week before them.</param>
public sealed record Drift(LocalDate From, LocalDate To, double Bias, double UsualBias, double? BiasBefore = null)
{
    /// <summary>Enough to know what is usual, and near enough to be of the same season.</summary>
    public const int DaysRemembered = 90;

    private const int Week = 7;
    private const int FewestDays = 3;
    private const int FewestDaysToLearnFrom = 14;

    // One outage or festival must not look like a lasting change, nor set what is usual.
    private const double LargestDailyBias = 30,
        LargestDailyLogRatio = 40;

    // A run is a drift if its sum is over a threshold times the usual bias times its days to the power of Persistence.
    private const double SmallestUsualBias = 2.5,
        BiasThreshold = 3.2,
        StepThreshold = 5;

    // The spread of a sum of days grows by this power of their number. It is above a half because errors come in spells.
    private const double Persistence = 0.6;

    /// <summary>The size of a usual day's bias, in percent.</summary>
    public static double UsualOf(IEnumerable<double> dailyBiases) => RootMeanSquare(dailyBiases.Select(Limited));

    /// <summary>The strongest such run among the latest days, or null if there is none.</summary>
    /// <param name="inBacktest">What <see cref="UsualOf"/> gave in the backtest.</param>
    public static Drift? Find(IReadOnlyList<LiveDay> days, double inBacktest)
    {
        LiveDay[] known = [.. days.Where(day => day is { Measured: >= 0.5, Total.Bias: not null })];
        double[] biases = [.. known.Select(day => day.Total.Bias!.Value)];
        (int First, int End)[] runs =
        [
            .. from first in Enumerable.Range(0, known.Length).TakeLast(Week)
            from end in Enumerable.Range(first + 1, known.Length - first).Skip(FewestDays - 1)
            select (first, end),
        ];

        // Live forecasts have later readings and worse weather than a backtest, so their own past may set a wider standard.
        double live = biases.Length - Week >= FewestDaysToLearnFrom ? UsualOf(biases[..^Week]) : 0;
        double usual = Math.Max(Math.Max(inBacktest, live), SmallestUsualBias);
        Drift Over(int first, int end) => new(known[first].Day, known[end - 1].Day, biases[first..end].Average(), usual);

        // A model that has long forecast too high has a wide standard, and a rise in load would even hide its bias.
        IEnumerable<Drift> steps =
            from run in runs
            where run.First >= FewestDaysToLearnFrom
            let strength = StepStrength([.. biases[..run.End].Select(LogRatio)], run.First)
            where strength > StepThreshold
            orderby strength descending
            select Over(run.First, run.End) with
            {
                BiasBefore = biases[(run.First - Week)..run.First].Average(),
            };
        IEnumerable<Drift> spells =
            from run in runs
            let strength = Strength([.. biases[run.First..run.End].Select(Limited)], usual)
            where strength > BiasThreshold
            orderby strength descending
            select Over(run.First, run.End);
        return steps.Concat(spells).FirstOrDefault();
    }

    public override string ToString() =>
        FormattableString.Invariant($"From {From:d MMM} to {To:d MMM uuuu}, the total was forecast {InWords(Bias)} on average")
        + (
            BiasBefore is { } before
                ? $", against {InWords(before)} in the week before."
                : FormattableString.Invariant($". A usual day is off by {UsualBias:0.#}%.")
        );

    private static string InWords(double bias) =>
        FormattableString.Invariant($"{Math.Abs(bias):0}% too {(bias > 0 ? "high" : "low")}");

    private static double StepStrength(double[] days, int first)
    {
        double WeekBefore(int day) => days[(day - Week)..day].Average();
        double usual = RootMeanSquare(Enumerable.Range(Week, first - Week).Select(day => days[day] - WeekBefore(day)));
        return Strength([.. days[first..].Select(day => day - WeekBefore(first))], Math.Max(usual, SmallestUsualBias));
    }

    private static double Strength(double[] run, double usual) =>
        run.All(day => day * run[0] > 0) ? Math.Abs(run.Sum()) / (usual * Math.Pow(run.Length, Persistence)) : 0;

    private static double RootMeanSquare(IEnumerable<double> values) =>
        Math.Sqrt(values.DefaultIfEmpty().Average(value => value * value));

    private static double Limited(double bias) => Math.Clamp(bias, -LargestDailyBias, LargestDailyBias);

    // On this scale, a change in load moves the bias by as much wherever it starts.
    private static double LogRatio(double bias) =>
        Math.Clamp(100 * Math.Log(Math.Max(1 + (bias / 100), 0)), -LargestDailyLogRatio, LargestDailyLogRatio);
}
