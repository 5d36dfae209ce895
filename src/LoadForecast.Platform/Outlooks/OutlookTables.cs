using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Forecasting.Paths;
using LoadForecast.Formats.Reports;

namespace LoadForecast.Platform.Outlooks;

/// <summary>An outlook as the sheets of a workbook, each of which is also a CSV file. The command line writes the same.</summary>
public static class OutlookTables
{
    public static Table[] All(
        Outlook outlook,
        IReadOnlyList<Hedge> hedges,
        IReadOnlyList<MonthScore> scores,
        IntervalBands intervals,
        LocalCalendar calendar
    ) =>
        [
            About(outlook, hedges, calendar),
            Periods(outlook),
            Cover(outlook, hedges),
            Past(outlook),
            Scores(scores),
            Intervals(intervals, calendar),
        ];

    public static Table Periods(Outlook outlook) =>
        new(
            "Periods",
            [
                "scenario",
                "segment",
                "kind",
                "period",
                "first_day",
                "last_day",
                "hours",
                "peak_hours",
                "customers",
                "contracted_kwh",
                .. Columns("kwh"),
                .. Columns("peak_kwh"),
                .. Columns("off_peak_kwh"),
                .. Columns("max_kw"),
            ],
            outlook
                .Figures.OrderBy(each => Array.IndexOf(outlook.ScenarioNames(), each.Scenario))
                .ThenBy(each => each.Segment is not null)
                .Select(each =>
                    (object?[])
                        [
                            each.Scenario,
                            each.Segment ?? Meter.TotalId,
                            each.Kind.ToString().ToLowerInvariant(),
                            each.Period,
                            each.FirstDay,
                            each.LastDay,
                            each.Hours,
                            each.PeakHours,
                            each.Customers,
                            each.ContractedKwh,
                            .. each.Kwh.Values(),
                            .. each.PeakKwh.Values(),
                            .. each.OffPeakKwh.Values(),
                            .. each.MaxKw.Values(),
                        ]
                )
        );

    public static Table Cover(Outlook outlook, IReadOnlyList<Hedge> hedges) =>
        new(
            "Hedge cover",
            [
                "scenario",
                "month",
                "base_mw",
                "peak_mw",
                "expected_kwh",
                "hedged_kwh",
                "cover_percent",
                .. Columns("open_kwh"),
                .. Columns("open_peak_kwh"),
                .. Columns("open_off_peak_kwh"),
            ],
            from scenario in outlook.ScenarioNames()
            from month in HedgeCover.Of(outlook, hedges, scenario)
            select (object?[])
                [
                    scenario,
                    month.FirstDay,
                    month.BaseMw,
                    month.PeakMw,
                    month.ExpectedKwh,
                    month.HedgedKwh,
                    month.CoverPercent,
                    .. month.OpenKwh.Values(),
                    .. month.OpenPeakKwh.Values(),
                    .. month.OpenOffPeakKwh.Values(),
                ]
        );

    public static Table Past(Outlook outlook) =>
        new(
            "Past at normal weather",
            ["segment", "month", "kwh", "normal_kwh", "weather_kwh", "max_kw", "metered_percent"],
            outlook
                .Past.OrderBy(month => month.Segment, StringComparer.Ordinal)
                .Select(month =>
                    new object?[]
                    {
                        month.Segment ?? Meter.TotalId,
                        month.FirstDay,
                        month.Kwh,
                        month.NormalKwh,
                        Math.Round(month.Kwh - month.NormalKwh, 3),
                        month.MaxKw,
                        month.MeteredPercent,
                    }
                )
        );

    public static Table Scores(IEnumerable<MonthScore> scores) =>
        new(
            "Variance",
            [
                "month",
                "expected_kwh",
                "kwh_p10",
                "kwh_p90",
                "actual_kwh",
                "variance_percent",
                "weather_kwh",
                "customers_kwh",
                "rest_kwh",
                "expected_max_kw",
                "actual_max_kw",
                "metered_percent",
            ],
            scores.Select(month =>
                new object?[]
                {
                    month.FirstDay,
                    month.Kwh.Mean,
                    month.Kwh.P10,
                    month.Kwh.P90,
                    month.ActualKwh,
                    month.VariancePercent,
                    month.WeatherKwh,
                    month.CustomersKwh,
                    month.RestKwh,
                    month.MaxKw.Mean,
                    month.ActualMaxKw,
                    month.MeteredPercent,
                }
            )
        );

    public static Table Intervals(IntervalBands bands, LocalCalendar calendar) =>
        new(
            "Intervals",
            ["timestamp", "local_time", .. Columns("kwh")],
            bands
                .Mean.Measured()
                .Select(each =>
                    (object?[])
                        [
                            calendar.Grid.StartOf(each.Step),
                            calendar.ClockAt(each.Step).ToDateTimeUnspecified(),
                            .. bands.Rows.Select(row => row[each.Step]),
                        ]
                )
        );

    private static Table About(Outlook outlook, IEnumerable<Hedge> hedges, LocalCalendar calendar) =>
        new(
            "About",
            ["item", "value"],
            (object?[][])
                [
                    ["First day", outlook.Terms.From],
                    ["Months", outlook.Terms.Months],
                    ["Readings up to", outlook.KnownUntil],
                    ["Time zone", calendar.Zone.Id],
                    ["Peak hours", outlook.Terms.Peak],
                    ["Segments by", outlook.Terms.Segments],
                    .. outlook.Terms.Plans.Select(plan => new object?[] { "Book ahead", plan.InWords() }),
                    .. outlook.Terms.Scenarios.Select(scenario =>
                        new object?[] { "Scenario", $"{scenario.Name}: {scenario.InWords()}" }
                    ),
                    .. hedges.Select(hedge => new object?[] { "Hedge", hedge.InWords() }),
                    .. outlook.Notes.Select(note => new object?[] { "Note", note }),
                    [
                        "Note",
                        "A column without a quantile in its name is the mean. Means add up over periods and segments, and quantiles do not.",
                    ],
                ]
        );

    private static IEnumerable<string> Columns(string figure) =>
        QuantileLevels.Names.Select(level => $"{figure}_{level}").Prepend(figure);
}
