using LoadForecast.Core.Phasors;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Phasors;

internal static class RecordingCharts
{
    // Scattered losses are bridged, or they would leave no line at all.
    private const int LongestBridged = 10;

    public static XyData Signal(RecordingReport report, ChannelTrace trace, Focus focus)
    {
        XyPoint[] Points(float[] values) =>
            [
                .. report
                    .Kept.Zip(values, (sample, value) => new XyPoint(sample, value))
                    .Where(point => focus.Shows(point.X) && double.IsFinite(point.Y)),
            ];

        XyPoint[] measured = Points(trace.Measured);
        (double From, double To)[] gaps = GapsIn(report, trace, focus);
        double[] breaks = [.. gaps.Select(gap => (gap.From + gap.To) / 2)];

        // The filter carries its last estimate through a gap, which would pass for a steady supply.
        XyPoint[] conditioned =
        [
            .. Points(trace.Conditioned).Where(point => !gaps.Any(gap => point.X >= gap.From && point.X <= gap.To)),
        ];
        double range = measured is [] ? 0 : measured.Max(point => point.Y) - measured.Min(point => point.Y);
        string unit = report.Channels[focus.Channel].Quantity switch
        {
            Quantity.Degrees => "Degrees from the reference",
            Quantity.Radians => "Radians from the reference",
            _ => "Value",
        };
        XySeries[] lines =
        [
            new("Raw", Look.NeutralColour, measured, XyStyle.Thin) { Breaks = breaks },
            new("Conditioned", Look.ColourOf(0), conditioned) { Breaks = breaks },
        ];
        return WithEvents(report, focus, unit, lines) with
        {
            YDecimals = range > 0 ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(range)), 0, 8) : null,
        };
    }

    public static XyData Radius(RecordingReport report, Focus focus)
    {
        RadiusPoint[] shown = [.. report.Radii.Where(point => focus.Shows(point.Sample))];
        XySeries[] lines =
        [
            new("Radius", Look.ColourOf(0), [.. shown.Select(point => new XyPoint(point.Sample, point.Radius))]),
            new(
                "Threshold",
                Look.NeutralColour,
                [.. shown.Select(point => new XyPoint(point.Sample, point.Threshold))],
                XyStyle.Dashed
            ),
            new(
                "The ring's moment",
                Look.ColourOf(1),
                focus.Shows(focus.Ring.Sample) ? [new XyPoint(focus.Ring.Sample, focus.Ring.Radius)] : [],
                XyStyle.LineAndDots
            ),
        ];
        return WithEvents(report, focus, "Mean spectral radius", lines) with { YDecimals = 3 };
    }

    private static (double From, double To)[] GapsIn(RecordingReport report, ChannelTrace trace, Focus focus)
    {
        int[] known =
        [
            -1,
            .. Enumerable.Range(0, trace.Measured.Length).Where(place => !float.IsNaN(trace.Measured[place])),
            trace.Measured.Length,
        ];
        return
        [
            .. from pair in known.Zip(known.Skip(1))
            where pair.Second - pair.First - 1 > LongestBridged
            let gap = (From: (double)report.Kept[pair.First + 1], To: (double)report.Kept[pair.Second - 1])
            where gap.To >= focus.From && gap.From <= focus.To
            select (Math.Max(gap.From, focus.From), Math.Min(gap.To, focus.To)),
        ];
    }

    private static XyData WithEvents(RecordingReport report, Focus focus, string title, XySeries[] lines)
    {
        // However short an event, its mark must be wide enough to see. Marks that would overlap are drawn once.
        double least = (focus.To - focus.From) / 250.0;
        return new XyData("Sample", title, lines)
        {
            XScale = XScale.Whole,
            XRange = new XySpan(focus.From, focus.To),
            Spans =
            [
                .. report
                    .Events.Where(found => found.End >= focus.From && found.Start <= focus.To)
                    .Select(found => new XySpan(
                        Math.Max(found.Start, focus.From),
                        Math.Min(Math.Max(found.End, found.Start + least), focus.To)
                    ))
                    .DistinctBy(span => ((int)(span.From / least), (int)(span.To / least))),
            ],
        };
    }
}
