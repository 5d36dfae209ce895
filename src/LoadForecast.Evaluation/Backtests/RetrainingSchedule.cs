using LoadForecast.Core;
using NodaTime;

namespace LoadForecast.Evaluation.Backtests;

/// <summary>When a backtest fits its model: before the test period, and perhaps again every so many days, as a deployment would.</summary>
/// <param name="EveryDays">Null to fit it only once.</param>
public sealed record RetrainingSchedule(Split Split, int? EveryDays)
{
    public const int MostDays = 365;

    public int? EveryDays { get; } = Checked(EveryDays);

    /// <summary>The local day on which each fit takes over. The first is that of the test period.</summary>
    public IReadOnlyList<LocalDate> Days =>
        [.. new DateInterval(Split.TestFrom, Split.TestTo).Chunk(EveryDays ?? Split.TestDays).Select(days => days[0])];

    public int Fits => Days.Count;

    public static int? Checked(int? everyDays) =>
        everyDays is < 1 or > MostDays
            ? throw new InputException($"Retraining can be every 1 to {MostDays} days. Choose a number in that range, or none.")
            : everyDays;

    /// <summary>How often the model is fitted.</summary>
    public override string ToString()
    {
        if (Fits == 1)
        {
            return "once, before the test";
        }

        string period = EveryDays == 1 ? "day" : $"{EveryDays} days";
        return $"{Fits} times: before the test, and then every {period}";
    }
}
