using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using NodaTime;

namespace LoadForecast.Portal.DemandResponse;

internal static class ProgrammeCharts
{
    public static XyData Shape(LoadShape shape, ClockWindow window, double baseKw)
    {
        double from = window.StartMinute / 60.0;
        double to = (window.StartMinute + window.Minutes) / 60.0;
        XySeries[] lines =
        [
            DayCharts.Line("Usual", Look.BrandColour, shape.Usual),
            DayCharts.Line("Firm", Look.ColourOf(1), shape.Low, XyStyle.Dashed),
            DayCharts.Line("High", Look.ColourOf(0), shape.High, XyStyle.Dashed),
            DayCharts.Line("Base", Look.NeutralColour, [.. shape.Usual.Select(_ => baseKw)]),
        ];
        return DayCharts.OverTheDay("kW", lines) with { Spans = to > 24 ? [new(from, 24), new(0, to - 24)] : [new(from, to)] };
    }

    /// <summary>Whether a line for the target would press the others into the lower half of the chart, or flatter.</summary>
    public static bool IsTargetOffScale(Selection selection) =>
        selection.Target is { IsReached: false } target
        && selection.Curve.All(point => target.Kw > 2 * Math.Max(point.FirmKw, point.MeanKw));

    public static XyData Curve(Selection selection)
    {
        XySeries Line(string name, string colour, Func<CurvePoint, double> kw, XyStyle style = XyStyle.Line) =>
            new(name, colour, [.. selection.Curve.Select(point => new XyPoint(point.Customers, kw(point)))], style);

        List<XySeries> lines =
        [
            Line($"With {selection.Confidence:0.#%} confidence", Look.BrandColour, point => point.FirmKw),
            Line("Mean of the past programme days", Look.ColourOf(1), point => point.MeanKw),
        ];
        if (selection.Target is { } target && !IsTargetOffScale(selection))
        {
            lines.Add(Line("Target", Look.NeutralColour, _ => target.Kw, XyStyle.Dashed));
        }

        return new XyData("Customers", "kW that could be shed", lines)
        {
            XScale = XScale.Whole,
            StartsAtZero = true,
            Spans = selection.MeterIds is [] ? [] : [new(selection.Curve[0].Customers, selection.MeterIds.Count)],
        };
    }

    public static ChartData Daily(Selection selection, IReadOnlyList<DateOnly> days)
    {
        List<ChartLine> lines = [new("The selection", Look.BrandColour, 1.5, [.. selection.DailyKw.Select(kw => (float?)kw)])];
        if (selection.Target is { } target && !IsTargetOffScale(selection))
        {
            lines.Add(new("Target", Look.NeutralColour, 2, [.. days.Select(_ => (float?)target.Kw)]) { IsDashed = true });
        }

        long[] times = [.. days.Select(day => ChartData.TimeOf(LocalDate.FromDateOnly(day).AtMidnight()))];
        return new ChartData("kW that could be shed", times, lines) { IsDaily = true };
    }

    public static ChartData Peaks(PeaksView peaks)
    {
        int[] steps = [.. Enumerable.Range(peaks.Total.Values.First, peaks.Total.Values.Length)];
        float?[] Kw(Series kwh) => ChartData.ValuesOf(kwh.Map((_, value) => value * 60 / peaks.Calendar.Grid.Minutes), steps);
        List<ChartLine> lines = [new("Forecast", Look.BrandColour, 2.4, Kw(peaks.Total.Values))];
        if (peaks.LevelKw is { } level)
        {
            lines.Add(new("Peak level", Look.ColourOf(1), 2, [.. steps.Select(_ => (float?)level)]) { IsDashed = true });
        }

        IReadOnlyList<Series> quantiles = peaks.Total.Quantiles;
        var band = new ChartBand(
            "90% band",
            Look.BrandColour,
            Kw(quantiles[QuantileLevels.P05]),
            Kw(quantiles[QuantileLevels.P95])
        );
        return new ChartData("kW", DayCharts.Times(steps, peaks.Calendar), lines, band);
    }

    public static BarData Event(EventTime time, TimeGrid grid, DateTimeZone zone, float[] baseline, float[] actual)
    {
        int first = time.On(grid).First;
        float?[] Kw(IEnumerable<float> kwh) => [.. kwh.Select(value => ChartData.OrGap(value * 60.0 / grid.Minutes))];
        return new BarData(
            "kW",
            [.. actual.Select((_, offset) => $"{grid.StartOf(first + offset).InZone(zone):HH:mm}")],
            [
                new("Baseline", Look.NeutralColour, Kw(baseline)),
                new("Actual", Look.ColourOf(1), Kw(actual)),
                new("Reduction", Look.BrandColour, Kw(baseline.Zip(actual, (expected, used) => expected - used))),
            ]
        );
    }
}
