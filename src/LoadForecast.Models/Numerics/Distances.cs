using System.Numerics;

namespace LoadForecast.Models.Numerics;

internal static class Distances
{
    /// <summary>Adds one coordinate's part to the squared distances from a point to many others.</summary>
    public static void AddSquared(Span<float> distances, ReadOnlySpan<float> coordinates, float point)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= distances.Length; i += Vector<float>.Count)
        {
            Vector<float> gap = new Vector<float>(coordinates[i..]) - new Vector<float>(point);
            (new Vector<float>(distances[i..]) + (gap * gap)).CopyTo(distances[i..]);
        }

        for (; i < distances.Length; i++)
        {
            distances[i] += (coordinates[i] - point) * (coordinates[i] - point);
        }
    }
}
