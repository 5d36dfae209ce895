using LoadForecast.Core.Metering;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Runs;

/// <summary>A report's figures as tables to download. Each column's name ends in its unit.</summary>
internal sealed class ReportTables(RunReport report, ImbalancePrices prices, PlatformDb db)
{
    public Table Summary() =>
        new(
            "Summary",
            ["item", "value"],
            [
                ["Run", report.Run.Name],
                ["Portfolio", report.View.Portfolio.Name + (report.View.Portfolio.IsSynthetic ? " (synthetic data)" : "")],
                ["Time zone", report.View.Portfolio.TimeZone],
                ["Meters", report.Run.ReadMeters().ToString()],
                ["Horizon", report.Run.Horizon.ToString()],
                ["Channel", report.Run.Channel.InWords()],
                ["Unit", $"{ForecastCsv.Unit} per {report.Calendar.Grid.Minutes} minutes"],
                ["Issued", RunWords.Issue(report.Run.IssueTime)],
                ["Data delay in hours", report.Run.Spec.EffectiveDelayHours],
                ["Weather", RunWords.Weather(report.View)],
                ["Train from", report.Run.TrainFrom],
                ["Test from", report.Run.TestFrom],
                ["Test to", report.Run.TestTo],
                ["Fitted", report.Run.Horizon.IsLong ? "at each origin" : report.Run.Schedule.ToString()],
                ["Seed", report.Run.Seed],
                ["Ranked on", report.Level.InWords()],
                ["Verdict", report.Verdict.Headline],
                .. report.Verdict.Reasons.Select(reason => new object?[] { null, reason }),
                ["What was known", report.Verdict.Known],
                ["What to expect", report.Verdict.Expected],
                .. report.Run.Horizon.Count > 1
                    ?
                    [
                        ["Peaks and costs", $"Of the first lead alone: {report.Run.Horizon.NameOfLead(0)}"],
                    ]
                    : Array.Empty<object?[]>(),
                .. report
                    .View.Entries.Where(entry => entry.Report is null)
                    .Select(entry => new object?[] { "Not scored", entry.Label }),
                .. report.Winner.Report.Warnings.Select(warning => new object?[] { "Warning", warning }),
                .. Rows(entry =>
                    entry
                        .Report.Notes.Concat(entry.Report.Fallbacks.Select(fallback => $"It {fallback}"))
                        .Select(note => new object?[] { note })
                ),
            ]
        );

    public Table Leaderboard() =>
        new(
            "Leaderboard",
            [
                "entry",
                .. Columns(ScoreKind.All),
                "skill_low_percent",
                "skill_high_percent",
                "meters_won",
                "fallbacks_percent",
                "training_s",
                .. Columns(ScoreKind.All).Select(column => $"total_{column}"),
                "total_skill_low_percent",
                "total_skill_high_percent",
                "ranked_on",
                "channel",
            ],
            RowsOfChannel(entry =>
                [
                    [
                        .. Values(ScoreKind.All, entry.Report.Meters),
                        entry.OverBaseline(ScoreLevel.Meters).Range?.Low,
                        entry.OverBaseline(ScoreLevel.Meters).Range?.High,
                        entry.Entry.MetersWon,
                        entry.Report.FallbackPercent,
                        entry.Entry.TrainingTime.TotalSeconds,
                        .. Values(ScoreKind.All, entry.Report.Total),
                        entry.OverBaseline(ScoreLevel.Total).Range?.Low,
                        entry.OverBaseline(ScoreLevel.Total).Range?.High,
                        report.Level == ScoreLevel.Total ? "total" : "meters",
                    ],
                ]
            )
        );

    public Table Totals() =>
        new(
            "Totals",
            ["entry", "total", "forecast", .. Columns(ScoreKind.All), "channel"],
            RowsOfChannel(entry =>
                from total in entry.Report.Totals
                from way in new[]
                {
                    (Name: "sum of forecasts", Scores: total.SumOfForecasts),
                    (Name: "forecast of sum", Scores: total.ForecastOfSum!),
                }
                where way.Scores is not null
                select (object?[])[total.Id, way.Name, .. Values(ScoreKind.All, way.Scores)]
            )
        );

    public Table Leads() =>
        new(
            "Leads",
            ["entry", "level", "lead", "lead_unit", "readings", .. Columns(ScoreKind.All), "channel"],
            RowsOfChannel(entry =>
                from lead in entry.Report.ByLead.Index()
                from level in new[] { (Name: "total", Scores: lead.Item.Total), (Name: "meters", Scores: lead.Item.Meters) }
                select (object?[])
                    [
                        level.Name,
                        lead.Index + 1,
                        report.Run.Horizon.Unit.ToString().ToLowerInvariant(),
                        level.Scores.Points,
                        .. Values(ScoreKind.All, level.Scores),
                    ]
            )
        );

    public Table Meters() =>
        new(
            "Meters",
            ["entry", "meter_id", "readings", .. Columns(MeterResult.Kinds), "fallbacks", "channel"],
            report
                .Ranked.ToAsyncEnumerable()
                .SelectMany(entry =>
                    db.MeterResults.AsNoTracking()
                        .Where(result => result.EntryId == entry.Entry.Id)
                        .OrderBy(result => result.MeterId)
                        .AsAsyncEnumerable()
                        .Select(result =>
                            (object?[])
                                [
                                    entry.Entry.Label,
                                    result.MeterId,
                                    result.Points,
                                    .. Values(MeterResult.Kinds, result.Scores),
                                    result.Fallbacks,
                                    report.Run.Channel.InWords(),
                                ]
                        )
                )
        );

    public Table Errors() =>
        new(
            "Errors",
            ["entry", "level", "by", "part", "readings", .. Columns(Slice.Kinds), "channel"],
            RowsOfChannel(entry =>
                from way in Ways(entry.Analysis)
                from slice in way.Slices
                select (object?[])[way.Level, way.By, slice.Name, slice.Points, .. Values(Slice.Kinds, slice.Scores)]
            )
        );

    public Table Peaks() =>
        new(
            "Peaks",
            ["entry", "day", "peak_kwh", "peak_local_time", "forecast_peak_kwh", "forecast_peak_local_time", "channel"],
            RowsOfChannel(entry =>
                entry.Analysis.Peaks.Select(peak =>
                    (object?[])
                        [peak.Day, peak.Kwh, peak.Day.ToDateTime(peak.At), peak.ForecastKwh, peak.Day.ToDateTime(peak.ForecastAt)]
                )
            )
        );

    public Table Costs() =>
        new(
            "Costs",
            ["entry", "bought", "over_kwh", "under_kwh", "over_price_per_mwh", "under_price_per_mwh", "cost", "channel"],
            RowsOfChannel(entry =>
                QuantileLevels
                    .Names.Prepend("forecast")
                    .Zip(entry.Analysis.ImbalanceOfQuantiles.Prepend(entry.Analysis.Imbalance), (bought, off) =>
                        (object?[])[bought, off.OverKwh, off.UnderKwh, prices.Over, prices.Under, off.Cost(prices)]
                    )
            )
        );

    public Table Calibration() =>
        new(
            "Calibration",
            ["entry", "quantile", "meters_below_percent", "total_below_percent", "channel"],
            RowsOfChannel(entry =>
                QuantileLevels.Names.Select(
                    (name, level) =>
                        (object?[])[name, entry.Analysis.Meters.BelowQuantiles[level], entry.Analysis.Total.BelowQuantiles[level]]
                )
            )
        );

    /// <summary>The forecasts of an entry with the readings that they were scored on: for every meter and total, or for one level.</summary>
    /// <param name="level">Null for all, in which the totals stand beside their parts.</param>
    public Table Forecasts(ScoredEntry entry, ScoreLevel? level)
    {
        string[] totals = [.. entry.Report.Totals.Select(total => total.Id)];
        ForecastSpec spec = report.Run.Spec;
        LocalCalendar calendar = report.Calendar;
        IEnumerable<object?[]> RowsOf(BacktestBlock block) =>
            from lead in block.Decode().Index()
            from at in lead.Item.Forecast.Values.Measured()
            let start = spec.StartOf(at.Step, lead.Index, calendar)
            orderby start, at.Step
            select (object?[])
                [
                    block.MeterId,
                    calendar.Grid.StartOf(start),
                    calendar.Grid.StartOf(at.Step),
                    at.Value,
                    .. lead.Item.Forecast.Quantiles.Select(quantile => (object)quantile[at.Step]),
                    lead.Item.Actual[at.Step],
                    calendar.ClockAt(at.Step).ToDateTimeUnspecified(),
                    entry.Entry.Label,
                    spec.IssuedAt(start, calendar),
                    spec.Channel.InWords(),
                    ForecastCsv.Unit,
                    .. ForecastCsv.Split(spec.Channel, lead.Item.Forecast, at.Step),
                ];
        return new(
            "Forecasts",
            [
                "meter_id",
                "origin",
                "timestamp",
                "forecast",
                .. QuantileLevels.Names,
                "actual",
                "local_time",
                "model",
                "issued_at",
                "channel",
                "unit",
                .. ForecastCsv.SplitColumns(spec.Channel),
            ],
            db.BacktestBlocks.AsNoTracking()
                .Where(block =>
                    block.EntryId == entry.Entry.Id
                    && (
                        level == null
                        || (level == ScoreLevel.Total ? block.MeterId == Meter.TotalId : !totals.Contains(block.MeterId))
                    )
                )
                .OrderBy(block => block.MeterId)
                .AsAsyncEnumerable()
                .SelectMany(RowsOf)
        );
    }

    private static IEnumerable<(string Level, string By, IEnumerable<Slice> Slices)> Ways(EntryAnalysis analysis)
    {
        foreach (
            (string level, ErrorsOverTime errors) in new[]
            {
                ("meters", analysis.Meters.Errors),
                ("total", analysis.Total.Errors),
            }
        )
        {
            yield return (level, "time of day", errors.ByTimeOfDay);
            yield return (level, "weekday", errors.ByWeekday);
            yield return (level, "month", errors.ByMonth);
            yield return (level, "day", errors.ByDay);
        }

        yield return ("meters", "group", analysis.ByGroup?.Parts.Select(part => part.Errors) ?? []);
        foreach (Division attribute in analysis.ByAttribute)
        {
            yield return ("meters", $"attribute {attribute.Name}", attribute.Parts.Select(part => part.Errors));
        }
    }

    private static IEnumerable<string> Columns(ScoreKind[] kinds) =>
        kinds.Select(kind => kind.Heading.Replace("%", "percent").Replace(' ', '_').ToLowerInvariant());

    private static IEnumerable<object?> Values(ScoreKind[] kinds, Scores scores) =>
        kinds.Select(kind => (object?)kind.Of(scores));

    private IEnumerable<object?[]> RowsOfChannel(Func<ScoredEntry, IEnumerable<object?[]>> rowsOf) =>
        Rows(rowsOf).Select(row => (object?[])[.. row, report.Run.Channel.InWords()]);

    private IEnumerable<object?[]> Rows(Func<ScoredEntry, IEnumerable<object?[]>> rowsOf) =>
        report.Ranked.SelectMany(entry => rowsOf(entry).Select(row => (object?[])[entry.Entry.Label, .. row]));
}
