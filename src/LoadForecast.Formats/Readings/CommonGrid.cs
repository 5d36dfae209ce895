using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;

namespace LoadForecast.Formats.Readings;

public static class CommonGrid
{
    /// <summary>That of some meters. Lone register reads count only if there is nothing else.</summary>
    public static TimeGrid Of(IReadOnlyList<MeterReadings> meters) =>
        Of(
            (meters.Any(meter => meter.HasIntervals) ? meters.Where(meter => meter.HasIntervals) : meters).Select(meter =>
                meter.Grid
            )
        );

    /// <summary>The shortest supported interval that each of the others adds up to, aligned with the longest of them.</summary>
    public static TimeGrid Of(IEnumerable<TimeGrid> grids)
    {
        TimeGrid[] all = [.. grids.Distinct().OrderByDescending(grid => grid.Minutes)];
        return new TimeGrid(
            Enumerable
                .Range(1, 60)
                .First(minutes =>
                    TimeGrid.Supports(minutes)
                    && all.All(grid => minutes % grid.Minutes == 0)
                    && (all[0].Minutes >= 5 || minutes % 5 == 0)
                ),
            all[0].OffsetMinutes
        );
    }

    /// <summary>Says which meters have to be added up to reach the grid, or null if none has.</summary>
    public static string? Warning(IEnumerable<MeterReadings> meters, TimeGrid grid) =>
        meters.Where(meter => meter.HasIntervals && meter.Grid != grid).ToArray() is [var example, ..] finer
            ? $"The readings of {Wording.Count(finer.Length, "meter")} were added up to {grid.Minutes} minutes, such as the {example.Grid.InWords} ones of {InputException.Quote(example.Id)}. An interval is missing until all its parts have come."
            : null;
}
