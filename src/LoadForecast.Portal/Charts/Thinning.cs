namespace LoadForecast.Portal.Charts;

/// <summary>Chooses which points of a long series are sent to the browser.</summary>
internal static class Thinning
{
    /// <summary>At most <paramref name="most"/> of the indexes, in order: both ends, and each layer's lowest and highest in each stretch.</summary>
    public static int[] Extremes(int[] indexes, IReadOnlyList<IReadOnlyList<float?>> layers, int most)
    {
        int stretches = Math.Max(1, (most - 2) / (2 * Math.Max(1, layers.Count)));
        SortedSet<int> kept = [indexes[0], indexes[^1]];
        foreach (int[] stretch in indexes.Chunk(((indexes.Length - 1) / stretches) + 1))
        {
            foreach (IReadOnlyList<float?> layer in layers)
            {
                // A stretch without values keeps one of its gaps, so that the line still breaks there.
                kept.Add(stretch.MinBy(index => layer[index] ?? float.PositiveInfinity));
                kept.Add(stretch.MaxBy(index => layer[index] ?? float.NegativeInfinity));
            }
        }

        return [.. kept];
    }

    /// <summary>One point for each cell of a fine grid. Those that go would have been hidden behind it, and every outlier stays.</summary>
    public static XyPoint[] Spread(IReadOnlyList<XyPoint> points, int columns, int rows)
    {
        Func<XyPoint, int> Cell(Func<XyPoint, double> axis, int cells)
        {
            double least = points.Min(axis);
            double most = points.Max(axis);
            return point => most > least ? (int)((axis(point) - least) / (most - least) * (cells - 1)) : 0;
        }

        Func<XyPoint, int> column = Cell(point => point.X, columns);
        Func<XyPoint, int> row = Cell(point => point.Y, rows);
        return [.. points.DistinctBy(point => (column(point), row(point)))];
    }
}
