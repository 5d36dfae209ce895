using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Tracks;

/// <summary>Which of a meter's tracks give way to another that covers the same time, going by what they are said to be.</summary>
internal static class Precedence
{
    private static readonly (Func<TrackKind, TrackKind, bool> GivesWayTo, string Reason)[] WithinAChannel =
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
    ];

    public static LaidTrack[] Keep(LaidTrack[] tracks, FileAccount account)
    {
        foreach (LaidTrack track in tracks)
        {
            if (
                tracks
                    .Where(other => Overlap(track, other))
                    .Select(other => Reason(track.Kind, other.Kind))
                    .FirstOrDefault(why => why is not null) is
                { } reason
            )
            {
                track.LeaveOut(reason, account);
            }
        }

        return [.. tracks.Where(track => track.Account.LeftOut is null)];
    }

    private static string? Reason(TrackKind kind, TrackKind other) =>
        (kind.Channel, other.Channel) is (Channel.Net, Channel.Import) ? "it is net, and import is there"
        : kind.Channel == other.Channel ? WithinAChannel.FirstOrDefault(rule => rule.GivesWayTo(kind, other)).Reason
        : null;

    private static bool AreAlike(TrackKind a, TrackKind b) => (a.IsPower, a.Values) == (b.IsPower, b.Values);

    private static bool Overlap(LaidTrack a, LaidTrack b) =>
        a.Account.FirstStart <= b.Account.LastStart && b.Account.FirstStart <= a.Account.LastStart;
}
