using System.Text.Json.Serialization;

namespace LoadForecast.Portal.Charts;

[JsonConverter(typeof(JsonStringEnumConverter<XScale>))]
public enum XScale
{
    Number,

    /// <summary>Counts, such as epochs or clusters.</summary>
    Whole,

    /// <summary>Hours from 0 to 24, shown as clock times.</summary>
    Clock,

    /// <summary>Positive numbers on a logarithmic axis.</summary>
    Log,
}

[JsonConverter(typeof(JsonStringEnumConverter<XyStyle>))]
public enum XyStyle
{
    Line,
    Dashed,

    /// <summary>For a noisy line behind another.</summary>
    Thin,
    LineAndDots,

    /// <summary>A scatter plot.</summary>
    Dots,
}

/// <summary>What an <see cref="XyChart"/> draws: lines, dots or both, against a numeric axis.</summary>
public sealed record XyData(string XTitle, string YTitle, IReadOnlyList<XySeries> Series)
{
    private const int MostPoints = 1000;

    public XScale XScale { get; init; }

    public bool StartsAtZero { get; init; }

    /// <summary>The X axis covers at least this, so that charts above one another can line up.</summary>
    public XySpan? XRange { get; init; }

    /// <summary>For values that differ only after their first four digits.</summary>
    public int? YDecimals { get; init; }

    /// <summary>Stretches of the X axis to shade.</summary>
    public IReadOnlyList<XySpan> Spans { get; init; } = [];

    /// <summary>Without the points that are not numbers, and with long series thinned so that their extremes stay.</summary>
    public XyData Thinned() => this with { Series = [.. Series.Select(series => series with { Points = Thin(series) })] };

    private XyPoint[] Thin(XySeries series)
    {
        XyPoint[] points =
        [
            .. series.Points.Where(point => double.IsFinite(point.X + point.Y) && (XScale != XScale.Log || point.X > 0)),
        ];
        if (points.Length <= MostPoints)
        {
            return points;
        }

        if (series.Style == XyStyle.Dots)
        {
            return Thinning.Spread(points, columns: 60, rows: 30);
        }

        float?[] values = [.. points.Select(point => (float?)point.Y)];
        return
        [
            .. Thinning.Extremes([.. Enumerable.Range(0, points.Length)], [values], MostPoints).Select(index => points[index]),
        ];
    }
}

public sealed record XySpan(double From, double To);

public sealed record XySeries(string Name, string Colour, IReadOnlyList<XyPoint> Points, XyStyle Style = XyStyle.Line)
{
    /// <summary>Places on the X axis across which the line is not drawn, because nothing is known there.</summary>
    public IReadOnlyList<double> Breaks { get; init; } = [];
}

/// <param name="Label">What a dot stands for, such as its meter.</param>
public sealed record XyPoint(double X, double Y, string? Label = null);
