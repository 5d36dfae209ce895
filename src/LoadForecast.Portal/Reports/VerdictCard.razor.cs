using LoadForecast.Core.Numerics;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Reports;

public partial class VerdictCard
{
    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter]
    public EventCallback BaselineWanted { get; set; }

    private ScoredEntry Winner => Report.Winner;

    private string? BadDay =>
        Winner.Analysis.Total.Errors.ByDay.Select(day => day.Scores.Wape).OfType<double>().Order().ToArray()
            is { Length: >= DayBootstrap.FewestDays } days
            ? $"under {Percent(Statistics.Quantile(days, 0.9))} on 9 days in 10"
            : null;

    private static string Percent(double? value) =>
        value is { } known ? $"{Math.Round(known, 1) + 0.0:0.0}%" : ScoreKind.Undefined;
}
