using LoadForecast.App.Terminal;
using LoadForecast.Core;
using LoadForecast.Forecasting.Outlooks;

namespace LoadForecast.App.Outlooks;

internal static class OutlookPrinter
{
    public static void Print(Outlook outlook, Hedge[] hedges, MonthScore[] scores)
    {
        PeriodFigures whole = outlook.By(PeriodKind.Whole)[0];

        // A few homes need decimals that a country does not.
        string format = Math.Abs(whole.Kwh.Mean) / outlook.Terms.Months >= 1e6 ? "N0" : "N2";
        string Mwh(double kwh) => (kwh / 1000).ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        string[] Band(Spread kwh) => [Mwh(kwh.Mean), Mwh(kwh.P10), Mwh(kwh.P90)];
        void Figures(string title, string heading, IEnumerable<PeriodFigures> rows, Func<PeriodFigures, string> nameOf) =>
            Table(
                title,
                [heading, "MWh", "p10", "p90", "Peak MWh", "Off-peak MWh", "Max kW", "p90", "Customers"],
                rows.Select(each =>
                    (string[])
                        [
                            nameOf(each),
                            .. Band(each.Kwh),
                            Mwh(each.PeakKwh.Mean),
                            Mwh(each.OffPeakKwh.Mean),
                            $"{each.MaxKw.Mean:N1}",
                            $"{each.MaxKw.P90:N1}",
                            $"{each.Customers:N0}",
                        ]
                )
            );

        Figures(
            $"Outlook from {whole.FirstDay:O} to {whole.LastDay:O}, on readings up to {outlook.KnownUntil:O}. Peak hours: {outlook.Terms.Peak}.",
            "Period",
            Enum.GetValues<PeriodKind>().SelectMany(kind => outlook.By(kind)),
            each => each.IsPartial() ? $"{each.Period} (part)" : each.Period
        );
        Figures(
            "By segment",
            "Segment",
            outlook.SegmentNames().Select(segment => outlook.By(PeriodKind.Whole, segment)[0]),
            each => each.Segment!
        );
        Figures(
            "Scenarios",
            "Scenario",
            outlook
                .ScenarioNames()
                .Where(_ => outlook.Terms.Scenarios.Count > 0)
                .Select(name => outlook.By(PeriodKind.Whole, scenario: name)[0]),
            each => each.Scenario
        );
        Table(
            "Hedge cover. A positive open position is still to be bought.",
            ["Month", "Hedged MWh", "Cover %", "Open MWh", "p10", "p90", "Open peak", "Open off-peak"],
            HedgeCover
                .Of(outlook, hedges)
                .Where(_ => hedges is not [])
                .Select(month =>
                    (string[])
                        [
                            $"{month.FirstDay:yyyy-MM}",
                            Mwh(month.HedgedKwh),
                            $"{month.CoverPercent:0.0}",
                            .. Band(month.OpenKwh),
                            Mwh(month.OpenPeakKwh.Mean),
                            Mwh(month.OpenOffPeakKwh.Mean),
                        ]
                )
        );
        Table(
            "The latest months at normal weather",
            ["Month", "Actual MWh", "At normal weather", "Owed to weather"],
            outlook
                .Past.Where(month => month.Segment is null)
                .TakeLast(12)
                .Select(month =>
                    new[] { $"{month.FirstDay:yyyy-MM}", Mwh(month.Kwh), Mwh(month.NormalKwh), Mwh(month.Kwh - month.NormalKwh) }
                )
        );
        Table(
            $"Against the actual energy. The 80% band held {scores.Count(month => month.IsInBand80)} of {Wording.Count(scores.Length, "month")}.",
            ["Month", "MWh", "p10", "p90", "Actual", "Variance %", "Weather", "Customers", "Rest"],
            scores.Select(month =>
                (string[])
                    [
                        $"{month.FirstDay:yyyy-MM}",
                        .. Band(month.Kwh),
                        Mwh(month.ActualKwh),
                        $"{month.VariancePercent:0.0}",
                        Mwh(month.WeatherKwh),
                        Mwh(month.CustomersKwh),
                        Mwh(month.RestKwh),
                    ]
            )
        );
    }

    private static void Table(string title, string[] headings, IEnumerable<string[]> rows)
    {
        if (rows.ToArray() is [_, ..] all)
        {
            Console.WriteLine(InputException.Printable(title));
            TextTable.Print(headings, all.Select(row => Array.ConvertAll(row, InputException.Printable)), numeric: true);
        }
    }
}
