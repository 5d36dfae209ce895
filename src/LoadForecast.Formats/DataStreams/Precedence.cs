using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.DataStreams;

/// <summary>Which of a meter's streams give way to another that covers the same time, going by what they are said to be.</summary>
internal static class Precedence
{
    private static readonly (Func<StreamKind, StreamKind, bool> GivesWayTo, string Reason)[] WithinAChannel =
    [
        ((kind, other) => kind.IsPower && !other.IsPower, "it is power, and the energy is there"),
        (
            (kind, other) => kind.Values == ValueKind.Cumulative && other is { Values: ValueKind.Interval, IsPower: false },
            "it is cumulative, and the energy per interval is there"
        ),
        (
            (kind, other) =>
                AreAlike(kind, other) && kind.Says(Terms.Generation) && !kind.Says(Terms.Export) && other.Says(Terms.Export),
            "it is generation, and export is there"
        ),
        (
            (kind, other) =>
                AreAlike(kind, other)
                && !kind.IsPart
                && kind.Says(Terms.Consumption)
                && !kind.Says(Terms.Import)
                && other.Says(Terms.Import),
            "it is consumption, and import from the grid is there"
        ),
        (
            (kind, other) => AreAlike(kind, other) && kind.Says(Terms.Part) && !kind.Says(Terms.Total) && other.Says(Terms.Total),
            "the total is there"
        ),
        (
            (kind, other) => AreAlike(kind, other) && other.Split != "" && string.CompareOrdinal(kind.Split, other.Split) > 0,
            "the same energy is there in other parts"
        ),
    ];

    public static NormalisedStream[] Keep(NormalisedStream[] streams, FileReport report)
    {
        foreach (NormalisedStream stream in streams)
        {
            if (
                streams
                    .Where(other => Overlap(stream, other))
                    .Select(other => Reason(stream.Kind, other.Kind))
                    .FirstOrDefault(why => why is not null) is
                { } reason
            )
            {
                stream.LeaveOut(reason, report);
            }
        }

        return [.. streams.Where(stream => stream.Report.LeftOut is null)];
    }

    private static string? Reason(StreamKind kind, StreamKind other) =>
        (kind.Channel, other.Channel) is (Channel.Net, Channel.Import) ? "it is net, and import is there"
        : kind.Channel == other.Channel ? WithinAChannel.FirstOrDefault(rule => rule.GivesWayTo(kind, other)).Reason
        : null;

    private static bool AreAlike(StreamKind a, StreamKind b) => (a.IsPower, a.Values) == (b.IsPower, b.Values);

    private static bool Overlap(NormalisedStream a, NormalisedStream b) =>
        a.Report.FirstStart <= b.Report.LastStart && b.Report.FirstStart <= a.Report.LastStart;
}
