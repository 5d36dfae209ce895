using System.Globalization;
using LoadForecast.Core.Phasors;

namespace LoadForecast.Formats.Phasors;

public static class GridEventTable
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "start_sample",
        "end_sample",
        "channel",
        "duration_samples",
        "start_time",
        "duration_seconds",
        "severity",
        "change",
        "deviations",
        "returned",
        "channels",
    ];

    public static IEnumerable<object?[]> Rows(
        IEnumerable<GridEvent> events,
        IReadOnlyList<PhasorChannel> channels,
        RecordingTiming timing
    ) =>
        events.Select(found =>
            new object?[]
            {
                found.Start,
                found.End,
                channels[found.Moves[0].Channel].Name,
                found.Duration,
                timing.TimeOf(found.Start)?.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture),
                timing.Period is { } period ? Math.Round(found.Duration * period, 4) : null,
                Math.Round(found.Severity, 3),
                double.Parse(found.Moves[0].Change.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
                Math.Round(found.Moves[0].Deviations, 1),
                found.Returned ? "true" : "false",
                string.Join(" | ", found.Moves.Select(move => channels[move.Channel].Name)),
            }
        );
}
