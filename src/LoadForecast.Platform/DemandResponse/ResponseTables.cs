using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>The columns in which the command line and the portal both write candidates and events.</summary>
public static class ResponseTables
{
    public const int Decimals = 4;

    public static IReadOnlyList<string> CandidateColumns { get; } =
    [
        "meter_id",
        "rank",
        "expected_kw",
        "firm_kw",
        "selected",
        "expected_shed_kw",
        "firm_shed_kw",
        "base_kw",
        "heating_kw_per_degree",
        "cooling_kw_per_degree",
        "peak_share",
        "consistency",
        "forecast_error",
        "baseline_method",
        "baseline_error",
        "days",
        "reasons",
    ];

    public static IReadOnlyList<string> IntervalColumns { get; } = ["meter_id", "timestamp", "baseline", "actual", "reduction"];

    public static IReadOnlyList<string> OutcomeColumns { get; } =
    [
        "meter_id",
        "event_start",
        "method",
        "baseline",
        "actual",
        "reduction",
        "reduction_p05",
        "reduction_p95",
        "placebo_days",
        "placebo_error",
        "placebo_bias",
        "days_used",
        "days_skipped",
        "problem",
    ];

    public static object?[] CandidateRow(Candidate candidate, bool isSelected, ProgrammeRules rules) =>
        [
            candidate.MeterId,
            candidate.Rank,
            Rounded(candidate.ExpectedKw),
            Rounded(candidate.FirmKw),
            isSelected ? "true" : "false",
            Rounded(candidate.ExpectedShedKw),
            Rounded(candidate.FirmShedKw),
            Rounded(candidate.BaseKw),
            Rounded(candidate.Temperature is { IsHeating: true } heating ? heating.KwPerDegree : null),
            Rounded(candidate.Temperature is { IsHeating: false } cooling ? cooling.KwPerDegree : null),
            Rounded(candidate.PeakShare, 2 * Decimals),
            Rounded(candidate.Consistency),
            Rounded(candidate.ForecastError),
            candidate.BaselineMethod,
            Rounded(candidate.BaselineError),
            candidate.Days,
            ReasonsFor(candidate, rules),
        ];

    public static string ReasonsFor(Candidate candidate, ProgrammeRules rules) =>
        string.Join(' ', Reasons.For(candidate, rules).Select(reason => reason.Text));

    /// <summary>A row for each interval of the event, in kWh. Without a baseline, its cells and the reduction's are empty.</summary>
    public static IEnumerable<object?[]> IntervalRows(MeterOutcome outcome, EventSpan span, TimeGrid grid)
    {
        foreach ((int offset, float actual) in outcome.ActualKwh.Index())
        {
            float? baseline = outcome.Baseline.Problem is null ? outcome.Baseline.Kwh[offset] : null;
            yield return
            [
                outcome.MeterId,
                grid.StartOf(span.First + offset),
                baseline,
                actual,
                Rounded((double?)baseline - actual, 6),
            ];
        }
    }

    public static object?[] OutcomeRow(MeterOutcome outcome, EventSpan span, TimeGrid grid)
    {
        Reduction? reduction = outcome.Reduction;
        IReadOnlyList<ConsideredDay> days = outcome.Baseline.Days;
        return
        [
            outcome.MeterId,
            grid.StartOf(span.First),
            outcome.Method,
            Rounded(reduction?.BaselineKwh),
            Rounded(reduction?.ActualKwh),
            Rounded(reduction?.Kwh),
            Rounded(reduction?.Kwh - reduction?.MarginKwh),
            Rounded(reduction?.Kwh + reduction?.MarginKwh),
            outcome.Placebo?.Days ?? 0,
            Rounded(outcome.Placebo?.Error),
            Rounded(outcome.Placebo?.Bias),
            string.Join(' ', days.Where(day => day.Use == DayUse.Used).Select(day => $"{day.Date:O}")),
            string.Join("; ", days.Where(day => day.Use != DayUse.Used).Select(day => $"{day.Date:O} {day.InWords}")),
            outcome.Problem,
        ];
    }

    public static double? Rounded(double? value, int decimals = Decimals) =>
        value is { } known ? Math.Round(known, decimals) + 0 : null;
}
