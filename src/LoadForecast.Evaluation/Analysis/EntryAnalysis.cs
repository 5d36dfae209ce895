using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>Where, when and at what cost an entry erred. Its size does not grow with the number of meters.</summary>
public sealed record EntryAnalysis
{
    private const int MostCurves = 12;

    private static readonly StoredFormat Format = new("analysis of a run", "LFEA", 2);

    public required LevelAnalysis Meters { get; init; }

    /// <summary>Of the sum of the meters' forecasts. So are the peaks and imbalances, which are of the first lead alone.</summary>
    public required LevelAnalysis Total { get; init; }

    public required DayBootstrap Bootstrap { get; init; }

    public required DayBootstrap BootstrapOfBaseline { get; init; }

    /// <summary>The same two for the total. Version 1 has neither.</summary>
    public DayBootstrap? TotalBootstrap { get; init; }

    public DayBootstrap? TotalBootstrapOfBaseline { get; init; }

    /// <summary>Null if every meter has a model of its own, or all share one.</summary>
    public required Division? ByGroup { get; init; }

    public required IReadOnlyList<Division> ByAttribute { get; init; }

    public required IReadOnlyList<DailyPeak> Peaks { get; init; }

    public required Imbalance Imbalance { get; init; }

    public required Imbalance ImbalanceOfBaseline { get; init; }

    /// <summary>One for each of <see cref="QuantileLevels.All"/>, had that quantile been bought.</summary>
    public required IReadOnlyList<Imbalance> ImbalanceOfQuantiles { get; init; }

    public required IReadOnlyList<ConsistencyPoint> Consistency { get; init; }

    /// <summary>Those of the largest groups.</summary>
    public required IReadOnlyList<LearningCurve> Curves { get; init; }

    public required CellTrace? Cells { get; init; }

    public static EntryAnalysis Of(Dataset data, Forecaster forecaster, BacktestOutcome outcome, Work work)
    {
        ForecastSet forecasts = outcome.Forecasts.Nearest;
        IReadOnlyList<ScoredLead> leads = outcome.Scores.Scored;
        ScoredSeries[] meters = [.. leads.SelectMany(lead => lead.Meters)];
        ScoredSeries[] totals = [.. leads.Select(lead => lead.Totals[0])];
        ScoredSeries total = totals[0];
        Slice[] errors =
        [
            .. meters
                .GroupBy(meter => meter.Id, Slice.Of)
                .Select(meter => Slice.Sum(meter.Key, meter))
                .Where(meter => meter.Points > 0),
        ];
        TrainingPlan plan = forecaster.Plan;
        DayBootstrap Redrawn(ScoredSeries[] all, Func<ScoredSeries, Series> forecast) =>
            DayBootstrap.Of(
                data.Calendar,
                [.. all.GroupBy(each => each.Id, each => (each.Actual, forecast(each))).Select(meter => meter.ToArray())]
            );
        return new EntryAnalysis
        {
            Meters = LevelAnalysis.Of(data.Calendar, meters, forecasts.First, forecasts.End),
            Total = LevelAnalysis.Of(data.Calendar, totals, forecasts.First, forecasts.End),
            Bootstrap = Redrawn(meters, series => series.Forecast),
            BootstrapOfBaseline = Redrawn(meters, series => series.Baseline),
            TotalBootstrap = Redrawn(totals, series => series.Forecast),
            TotalBootstrapOfBaseline = Redrawn(totals, series => series.Baseline),
            ByGroup = plan.Grouping is { Kind: not GroupingKind.Single, Groups.Count: > 1 }
                ? Division.Of("group", errors, id =>
                    forecaster.GroupOf(id) is { } group ? plan.Groups[group.Index].Name : "(not trained on)"
                )
                : null,
            ByAttribute = Division.ByAttributes(data, errors),
            Peaks = DailyPeak.Of(data.Calendar, total),
            Imbalance = Imbalance.Of(total.Actual, total.Forecast),
            ImbalanceOfBaseline = Imbalance.Of(total.Actual, total.Baseline),
            ImbalanceOfQuantiles = [.. total.Quantiles.Select(quantile => Imbalance.Of(total.Actual, quantile))],
            Consistency = ConsistencyPoint.Of(data, plan.Cutoff, errors, work),
            Curves =
            [
                .. forecaster
                    .Groups.Where(group => group.Model.LearningCurve.Count > 0)
                    .OrderByDescending(group => plan.Groups[group.Index].Meters.Count)
                    .Take(MostCurves)
                    .Select(group => LearningCurve.Of(group.Model.LearningCurve) with { Group = plan.Groups[group.Index].Name }),
            ],
            Cells = CellTrace.Of(forecaster, data, leads[0].Meters),
        };
    }

    /// <summary>Without what tells of one meter alone. A group of one is named after its meter.</summary>
    public EntryAnalysis Without(string meterId) =>
        this with
        {
            Consistency = [.. Consistency.Where(point => point.MeterId != meterId)],
            Curves = [.. Curves.Where(curve => curve.Group != meterId)],
            Cells = Cells?.MeterId == meterId ? null : Cells,
        };

    public static EntryAnalysis Load(byte[] bytes) => Format.ReadJson<EntryAnalysis>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}
