using LoadForecast.Core;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Platform.Registry;

public sealed record LiveSettings
{
    public const int MostDays = 365;
    public const int ShortestTrialDays = 3;
    public const int LongestTrialDays = 60;

    private static readonly TimeOnly Morning = new(6, 0);

    /// <summary>The local time of the daily forecast, or null for none.</summary>
    public TimeOnly? ForecastAt { get; init; } = Morning;

    public bool ForecastsOnUpload { get; init; } = true;

    /// <summary>An alert is raised when more whole days than these lie between the last reading and today.</summary>
    public int StaleAfterDays { get; init; } = 2;

    public int? RetrainEveryDays { get; init; }

    public bool RetrainsOnDrift { get; init; } = true;

    public int TrialDays { get; init; } = 7;

    /// <summary>Whether a challenger that wins its trial is promoted without waiting for approval.</summary>
    public bool PromotesWinners { get; init; }

    /// <summary>A forecast of the next interval or hours is worth making only when readings come.</summary>
    public static TimeOnly? DefaultTimeOf(ForecastSpec spec) => spec.Horizon.IsInDays ? spec.IssueTime ?? Morning : null;

    public LiveSettings Checked() =>
        this switch
        {
            { StaleAfterDays: < 0 or > MostDays } => throw new InputException(
                $"Readings can be 0 to {MostDays} days late before an alert. Choose a number in that range."
            ),
            { TrialDays: < ShortestTrialDays or > LongestTrialDays } => throw new InputException(
                $"A trial takes {ShortestTrialDays} to {LongestTrialDays} days. Choose a number in that range."
            ),
            _ => this with { RetrainEveryDays = RetrainingSchedule.Checked(RetrainEveryDays) },
        };

    public override string ToString() =>
        string.Join(
            "; ",
            ForecastAt is { } time ? $"forecast daily at {time:HH:mm}" : "no daily forecast",
            ForecastsOnUpload ? "forecast after each upload" : "no forecast after uploads",
            $"alert when readings are over {Wording.Count(StaleAfterDays, "day")} late",
            RetrainEveryDays is { } days ? $"retrain every {Wording.Count(days, "day")}" : "no regular retraining",
            RetrainsOnDrift ? "retrain on drift" : "no retraining on drift",
            $"trials of {TrialDays} days",
            PromotesWinners ? "winners are promoted" : "winners wait for approval"
        );
}
