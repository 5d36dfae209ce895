using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Training;
using NodaTime;

namespace LoadForecast.Evaluation.Backtests;

/// <summary>The seconds of one core that an entry's backtest is expected to take. It is rough, and serves only to inform.</summary>
/// <param name="Groups">How many parts its training can be split into.</param>
public sealed record EntryCost(double Training, double Scoring, int Groups)
{
    // Seconds for each reading, as docs/performance.md describes.
    private const double PerLoaded = 2e-7,
        PerRuleForecast = 2e-6,
        PerLearnedForecast = 1e-5,
        PerForecastOverPaths = 1e-4,
        PerFitOfPaths = 1e-5;

    private const int HoldoutDays = 28;
    private const int StressTrials = 15;
    private const int UsualAutoClusters = 3;

    /// <param name="namedGroups">How many groups there are, if the data or the user decides that rather than the options.</param>
    public static EntryCost Of(
        Entry entry,
        Horizon horizon,
        RetrainingSchedule schedule,
        int meters,
        int stepsPerDay,
        int namedGroups
    )
    {
        Split split = schedule.Split;
        int rounds = schedule.Fits;
        int trainingDays = (int)schedule.Days.Average(day => Period.DaysBetween(split.TrainFrom, day));
        if (entry.UsesPaths(horizon))
        {
            // They are fitted at each origin, which is part of the scoring.
            double origins = Math.Ceiling(split.TestDays / (horizon == Horizon.Year ? 366.0 : 31));
            return new EntryCost(
                0,
                (meters + 1.0)
                    * stepsPerDay
                    * ((PerFitOfPaths * origins * trainingDays) + (PerForecastOverPaths * split.TestDays)),
                1
            );
        }

        ModelOptions options = entry.Options;
        int groups = entry.Model.Learns ? Math.Clamp(GroupsOf(options, meters, namedGroups), 1, meters) : 1;
        bool fitsTotal = meters > 1 && entry.FitsTotals;
        double shareOfTotal = fitsTotal ? Trainer.ShareOfTotals : 0;
        double Fit(double members, double share) =>
            entry.Family.FitSeconds(options, new FitSize(members, trainingDays, stepsPerDay, share));

        double fit =
            (groups * Fit((double)meters / groups, (1 - shareOfTotal) / groups)) + (fitsTotal ? Fit(1, shareOfTotal) : 0);
        double daily = (double)meters * stepsPerDay;
        double loading = PerLoaded * daily * (split.TrainingDays + split.TestDays);
        double forecastDay = daily * horizon.Count * (entry.Model.Learns ? PerLearnedForecast : PerRuleForecast);
        int fits = options.Get(CommonOptions.Intervals) == IntervalMethod.Quick ? 1 : 2;
        int passes =
            1 + (options.IsOn(CommonOptions.Explain) ? 3 : 0) + (options.IsOn(CommonOptions.StressTest) ? StressTrials : 0);
        return new EntryCost(
            loading + (rounds * ((fits * fit) + (forecastDay * Math.Min(trainingDays / 5, HoldoutDays)))),
            loading
                + (forecastDay * split.TestDays * passes)
                + (daily * horizon.Count * PerRuleForecast * (split.TestDays + HoldoutDays)),
            rounds * groups
        );
    }

    /// <summary>Until the last of some entries ends. Training is shared among the cores, and scoring takes one entry at a time.</summary>
    public static TimeSpan Together(IReadOnlyList<EntryCost> costs, int cores) =>
        TimeSpan.FromSeconds(
            Math.Min(
                costs
                    .Select(cost => (cost.Training / Math.Min(cost.Groups, cores)) + cost.Scoring)
                    .Append(costs.Sum(cost => cost.Training + cost.Scoring) / cores)
                    .Append(costs.Sum(cost => cost.Scoring))
                    .Max(),
                int.MaxValue
            )
        );

    private static int GroupsOf(ModelOptions options, int meters, int namedGroups) =>
        options.Get(CommonOptions.Grouping) switch
        {
            _ when namedGroups > 0 => namedGroups,
            GroupingKind.Single => meters,
            GroupingKind.Random => (int)Math.Round((double)meters / options.Get(CommonOptions.PoolSize)),
            GroupingKind.KMeans => options.Get(CommonOptions.Clusters) ?? UsualAutoClusters,
            GroupingKind.Consistency => options.Get(CommonOptions.Bands),
            _ => 1,
        };
}
