using LoadForecast.Core.Phasors;

namespace LoadForecast.Grid.Reports;

/// <summary>What is kept of a recording to draw: an even overview, and all that is near its most severe events.</summary>
/// <param name="Moments">The samples whose rings are kept.</param>
internal sealed record Detail(int[] Samples, RadiusPoint[] Radii, HashSet<int> Moments)
{
    private const int Overview = 4000;
    private const int AroundEdges = 100;

    public static Detail Of(int channels, int samples, Window window, GridEvent[] events, List<RadiusPoint> radii)
    {
        // Both the room for an event's samples and the time for a ring grow with the channels.
        int most = Math.Clamp(4800 / channels, 10, 100);
        GridEvent[] severe = [.. events.OrderByDescending(found => found.Severity).Take(most)];
        HashSet<int> Near(int reach) =>
            [
                .. severe
                    .SelectMany(found => new[] { found.Start, found.End })
                    .SelectMany(edge => Enumerable.Range(edge - reach, 2 * reach)),
            ];
        static RadiusPoint Lowest(IEnumerable<RadiusPoint> points) => points.MinBy(point => point.Radius);

        HashSet<int> close = Near(AroundEdges);
        HashSet<int> inU = Near(2 * window.Length);

        // The overview may step over a short event.
        close.UnionWith(
            events.SelectMany(found =>
                new[] { found.Start - 1, found.Start, (found.Start + found.End) / 2, found.End, found.End + 1 }
            )
        );
        HashSet<int> lows = [.. radii.Chunk(Every(radii.Count, Overview)).Select(points => Lowest(points).Sample)];
        return new Detail(
            [.. Enumerable.Range(0, samples).Where(sample => sample % Every(samples, Overview) == 0 || close.Contains(sample))],
            [.. radii.Where(point => lows.Contains(point.Sample) || inU.Contains(point.Sample))],
            [
                .. radii.Chunk(Every(radii.Count, most)).Select(points => points[0].Sample),
                .. severe.Select(found => Lowest(radii.Where(point => found.IsInWindow(point.Sample, window.Length))).Sample),
            ]
        );
    }

    private static int Every(int count, int most) => (count + most - 1) / most;
}
