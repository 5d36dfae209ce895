using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Tests;

public class ChartTests
{
    [Theory]
    [InlineData(1, 2017)]
    [InlineData(2, 17_520)]
    [InlineData(7, 105_120)]
    public void A_thinned_chart_keeps_every_lines_peak_and_long_gap_at_its_true_time(int lines, int length)
    {
        var random = new Random(length);
        float?[] Noise() =>
            [.. Enumerable.Range(0, length).Select(time => time * 10 / length == 5 ? null : (float?)random.NextSingle())];
        var whole = new ChartData(
            "kWh",
            [.. Enumerable.Range(0, length).Select(time => (long)time)],
            [.. Enumerable.Range(0, lines).Select(_ => new ChartLine("", "", 1, Noise()))]
        );

        ChartData thin = whole.Within(null);

        Assert.InRange(thin.Times.Count, 500, ChartData.MostTimes);
        Assert.Equal(thin.Times.Order(), thin.Times);
        foreach ((ChartLine all, ChartLine kept) in whole.Lines.Zip(thin.Lines))
        {
            Assert.Equal((all.Values.Min(), all.Values.Max()), (kept.Values.Min(), kept.Values.Max()));
            Assert.Equal(thin.Times.Select(time => all.Values[(int)time]), kept.Values);
            Assert.Contains(null, kept.Values);
        }

        Assert.Equal(whole.Lines[0].Values.Skip(100).Take(301), whole.Within(new TimeWindow(100, 400)).Lines[0].Values);
    }

    [Fact]
    public void A_thinned_scatter_keeps_its_outlier_and_drops_what_is_no_number()
    {
        var random = new Random(1);
        XyPoint[] dots =
        [
            .. Enumerable.Range(0, 10_000).Select(_ => new XyPoint(random.NextDouble(), random.NextDouble())),
            new(0.5, 3, "odd"),
            new(1, double.NaN),
        ];

        IReadOnlyList<XyPoint> kept = new XyData("x", "y", [new("", "", dots, XyStyle.Dots)]).Thinned().Series[0].Points;

        Assert.InRange(kept.Count, 100, 1800);
        Assert.Equal("odd", kept[^1].Label);
    }

    [Theory]
    [InlineData(HeatScale.Amount, 90)]
    [InlineData(HeatScale.Health, 10)]
    public void Merged_cells_show_the_value_that_matters(HeatScale scale, float shown)
    {
        float?[] values = [null, 10, 90, .. Enumerable.Repeat<float?>(50, 1997)];

        HeatMapData thin = new HeatMapData("", [.. values.Select((_, day) => $"{day}")], ["row"], values)
        {
            Scale = scale,
        }.Thinned();

        Assert.Equal(("0 to 2", shown, 667, 667), (thin.Columns[0], thin.Values[0], thin.Columns.Count, thin.Values.Count));
    }

    [Theory]
    [InlineData("20130125T0430-20130217T0200", true)]
    [InlineData("20130217T0200-20130125T0430", false)]
    [InlineData("20131325T0430-x", false)]
    public void A_window_survives_the_URL_and_a_mangled_one_is_ignored(string text, bool isValid) =>
        Assert.Equal(isValid ? text : null, TimeWindow.Parse(text)?.ToString());

    [Fact]
    public void A_window_stays_inside_the_data()
    {
        var data = new TimeWindow(100, 200);

        Assert.Equal(new TimeWindow(170, 200), new TimeWindow(190, 220).Inside(data));
        Assert.Equal(new TimeWindow(100, 130), new TimeWindow(0, 30).Inside(data));
        Assert.Null(new TimeWindow(150, 300).Inside(data));
    }

    [Fact]
    public void A_model_keeps_its_colour_from_run_to_run_and_entries_do_not_share_one()
    {
        Assert.Equal(Look.ColoursOf(["auto", "week-mean", "lstm"]).Reverse(), Look.ColoursOf(["lstm", "week-mean", "auto"]));
        Assert.Equal(12, Look.ColoursOf(Enumerable.Repeat("lstm", 12)).Distinct().Count());
    }
}
