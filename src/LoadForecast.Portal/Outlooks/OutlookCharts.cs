using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Forecasting.Paths;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using NodaTime;

namespace LoadForecast.Portal.Outlooks;

internal static class OutlookCharts
{
    /// <summary>The months before the outlook, and then its own.</summary>
    public static ChartData Energy(Outlook outlook, string? segment, IEnumerable<MonthScore> scores)
    {
        Dictionary<DateOnly, double> actual = outlook
            .Past.Where(month => month.Segment == segment)
            .TakeLast(12)
            .Select(month => (month.FirstDay, month.Kwh))
            .Concat(scores.Where(_ => segment is null).Select(month => (month.FirstDay, month.ActualKwh)))
            .ToDictionary();
        Dictionary<DateOnly, PeriodFigures> ahead = outlook.By(PeriodKind.Month, segment).ToDictionary(month => month.FirstDay);
        DateOnly[] months = [.. actual.Keys.Union(ahead.Keys).Order()];
        float?[] Of(Func<PeriodFigures, double> kwh) =>
            [.. months.Select(month => ahead.TryGetValue(month, out PeriodFigures? figures) ? Mwh(kwh(figures)) : null)];

        List<ChartLine> lines =
        [
            new("Actual", Look.ActualColour, 2, [.. months.Select(month => Mwh(actual.GetValueOrDefault(month, double.NaN)))]),
            new("Expected", Look.BrandColour, 2.4, Of(month => month.Kwh.Mean)),
        ];
        if (ahead.Values.Any(month => Math.Abs(month.ContractedKwh - month.Kwh.Mean) > 0.001 * Math.Abs(month.Kwh.Mean)))
        {
            lines.Add(new("Contracted", Look.NeutralColour, 1.6, Of(month => month.ContractedKwh)) { IsDashed = true });
        }

        return ByMonth(
            months,
            lines,
            new ChartBand("80% band", Look.BrandColour, Of(month => month.Kwh.P10), Of(month => month.Kwh.P90))
        );
    }

    public static ChartData Intervals(IntervalBands bands, LocalCalendar calendar)
    {
        int[] steps = [.. Enumerable.Range(bands.Mean.First, bands.Mean.Length)];
        float?[] Kw(Series kwh) => ChartData.ValuesOf(kwh.Map((_, value) => value * 60 / calendar.Grid.Minutes), steps);
        return new ChartData(
            "kW",
            [.. steps.Select(step => ChartData.TimeOf(calendar.ClockAt(step)))],
            [new ChartLine("Expected", Look.BrandColour, 1.5, Kw(bands.Mean))],
            new ChartBand(
                "80% band",
                Look.BrandColour,
                Kw(bands.Quantile(QuantileLevels.P10)),
                Kw(bands.Quantile(QuantileLevels.P90))
            )
        );
    }

    public static ChartData Scenarios(Outlook outlook)
    {
        PeriodFigures[] usual = outlook.By(PeriodKind.Month);
        return ByMonth(
            usual.Select(month => month.FirstDay),
            [
                .. outlook
                    .ScenarioNames()
                    .Select(
                        (name, at) =>
                            new ChartLine(
                                name,
                                at == 0 ? Look.ActualColour : Look.ColourOf(at),
                                at == 0 ? 4 : 1.8,
                                [.. outlook.By(PeriodKind.Month, scenario: name).Select(month => Mwh(month.Kwh.Mean))]
                            )
                    ),
            ],
            BandOf($"80% band of {Scenario.Base}", Look.NeutralColour, usual.Select(month => month.Kwh))
        );
    }

    public static ChartData OpenPosition(HedgeCover[] cover) =>
        ByMonth(
            cover.Select(month => month.FirstDay),
            [
                new("Open", Look.BrandColour, 2.4, [.. cover.Select(month => Mwh(month.OpenKwh.Mean))]),
                new("In peak hours", Look.ColourOf(3), 1.6, [.. cover.Select(month => Mwh(month.OpenPeakKwh.Mean))]),
                new("Fully covered", Look.NeutralColour, 1, [.. cover.Select(_ => (float?)0)]) { IsDashed = true },
            ],
            BandOf("80% band", Look.BrandColour, cover.Select(month => month.OpenKwh))
        );

    public static BarData Variance(MonthScore[] scores) =>
        new(
            "MWh",
            [.. scores.Select(month => OutlookWords.MonthName(month.FirstDay))],
            [
                new("Weather", Look.ColourOf(0), [.. scores.Select(month => Mwh(month.WeatherKwh))]),
                new("Customers", Look.ColourOf(3), [.. scores.Select(month => Mwh(month.CustomersKwh))]),
                new("The rest", Look.NeutralColour, [.. scores.Select(month => Mwh(month.RestKwh))]),
            ]
        )
        {
            IsStacked = true,
        };

    public static BarData Past(PastMonth[] months) =>
        new(
            "MWh",
            [.. months.Select(month => OutlookWords.MonthName(month.FirstDay))],
            [
                new("Actual", Look.NeutralColour, [.. months.Select(month => Mwh(month.Kwh))]),
                new("At normal weather", Look.BrandColour, [.. months.Select(month => Mwh(month.NormalKwh))]),
            ]
        );

    private static float? Mwh(double kwh) => ChartData.OrGap(kwh / 1000);

    private static ChartBand BandOf(string name, string colour, IEnumerable<Spread> months) =>
        new(name, colour, [.. months.Select(kwh => Mwh(kwh.P10))], [.. months.Select(kwh => Mwh(kwh.P90))]);

    private static ChartData ByMonth(IEnumerable<DateOnly> months, IReadOnlyList<ChartLine> lines, ChartBand band) =>
        new("MWh a month", [.. months.Select(month => ChartData.TimeOf(LocalDate.FromDateOnly(month).AtMidnight()))], lines, band)
        {
            IsDaily = true,
        };
}
