using LoadForecast.Core;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.DemandResponse.Targeting;

public enum ProgrammeDays
{
    Working,
    Off,
    All,
}

/// <summary>When a programme may call its customers, whom it wants, and how much.</summary>
public sealed record ProgrammeRules(ClockWindow Window)
{
    public const int ShortestHistory = 14;
    public const int LongestHistory = 3 * 365;

    public static IReadOnlyList<int> AllMonths { get; } = [.. Enumerable.Range(1, 12)];

    /// <summary>From 1 for January.</summary>
    public IReadOnlyList<int> Months { get; init; } = AllMonths;

    public ProgrammeDays Days { get; init; }

    /// <summary>The least expected load in the window that is worth a call.</summary>
    public double MinimumKw { get; init; }

    /// <summary>The share of the load above a meter's base that is assumed to be shed. Nothing has measured it.</summary>
    public double ShedShare { get; init; } = 0.5;

    public double? TargetKw { get; init; }

    /// <summary>The share of days on which the target must be reached.</summary>
    public double Confidence { get; init; } = 0.9;

    /// <summary>How many calendar days of the past are judged.</summary>
    public int HistoryDays { get; init; } = 365;

    public bool IsOfItsDayType(DayKind kind) => Days == ProgrammeDays.All || kind.IsDayOff == (Days == ProgrammeDays.Off);

    public bool Covers(LocalDate day, DayKind kind) => Months.Contains(day.Month) && IsOfItsDayType(kind);

    /// <summary>Whether they differ in no more than the target and its confidence, which only selection needs.</summary>
    public bool RanksLike(ProgrammeRules other) =>
        Months.SequenceEqual(other.Months)
        && this == other with { Months = Months, TargetKw = TargetKw, Confidence = Confidence };

    public void Check(TimeGrid grid)
    {
        Require(Months.Count > 0 && Months.All(AllMonths.Contains), "Choose at least one month, from 1 to 12.");
        Require(MinimumKw is >= 0 and < 1e9, "The minimum size must be 0 kW or more.");
        Require(ShedShare is > 0 and <= 1, "The share that is shed must be above 0 and at most 1, which is 100%.");
        Require(TargetKw is null or (> 0 and < 1e9), "The target must be above 0 kW. Leave it out to have none.");
        Require(Confidence is >= 0.5 and <= 0.99, "The confidence must be from 0.5 to 0.99, which is 50% to 99%.");
        Require(
            HistoryDays is >= ShortestHistory and <= LongestHistory,
            $"The history must be from {ShortestHistory} to {LongestHistory} days."
        );
        Require(
            Window.StartMinute % grid.Minutes == 0 && Window.EndMinute % grid.Minutes == 0,
            $"The window {Window} cuts through the {grid.Minutes}-minute intervals of the readings. Round its times to them."
        );
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }
}
