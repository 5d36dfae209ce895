using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Tracks;

/// <summary>Cumulative readings: telling them from energy per interval, and turning them into it.</summary>
internal static class RegisterReads
{
    private const int LongRise = 48;

    /// <summary>Settles <see cref="TrackKind.Values"/> for each kind, from all its meters together.</summary>
    public static void Recognise(TrackSet file, FileAccount account)
    {
        IGrouping<TrackKind, Track>[] open =
        [
            .. file
                .Meters.Values.SelectMany(tracks => tracks)
                .Where(track => track.Kind.Values is null)
                .GroupBy(track => track.Kind),
        ];
        TrackKind[] evident = [.. open.Where(tracks => Most(tracks, IsEvident)).Select(tracks => tracks.Key)];
        foreach (IGrouping<TrackKind, Track> tracks in open)
        {
            // A register that stands still, such as the night tariff by day, is of the same sort as its neighbours.
            bool isCumulative = evident.Contains(tracks.Key) || (evident.Length > 0 && tracks.All(track => track.OnlyRises));
            tracks.Key.Values = isCumulative ? ValueKind.Cumulative : ValueKind.Interval;
            if (isCumulative)
            {
                account.Assume(
                    $"{InputException.Quote(tracks.Key.Label)} only rises, so it was read as a cumulative register.",
                    Setting.Values
                );
            }
            else if (Most(tracks, track => track.OnlyRises && track.Course.Rises >= LongRise))
            {
                account.Warn(
                    $"{InputException.Quote(tracks.Key.Label)} only rises. It was read as energy per interval, but may be a cumulative register.",
                    Setting.Values
                );
            }
        }
    }

    /// <summary>Replaces reads, in order of time and with their lengths, by the energy from each to the next.</summary>
    public static Span<Reading> Differences(Span<Reading> reads, FileAccount account, string meter)
    {
        int count = 0;
        foreach (Reading read in reads)
        {
            reads[count] = read;
            count += read.IsBlank || Cleaning.IsErrorCode((float)read.Value) ? 0 : 1;
        }

        bool isDip = false;
        for (int i = 0; i + 1 < count; i++)
        {
            (Reading from, Reading to) = (reads[i], reads[i + 1]);
            bool falls = to.Value < from.Value;
            bool isKnown = !falls && !isDip && to.Time - from.Time == from.Minutes;

            // A register that drops and then carries on where it was has not counted all of that.
            isDip = falls && i + 2 < count && reads[i + 2].Value >= from.Value;
            reads[i].Value = isKnown ? Math.Round(to.Value - from.Value, 5) : double.NaN;
            reads[i].Mark = to.Mark with { Remarks = from.Mark.Remarks | to.Mark.Remarks | (falls ? Remarks.Reset : 0) };
            if (falls)
            {
                account.Warn(
                    $"The register of meter {InputException.Quote(meter)} falls in line {to.Line}. That is a reset or a new meter, so the interval has no value."
                );
            }
            else if (to.Time - from.Time > from.Minutes)
            {
                account.Warn(
                    $"Register reads of meter {InputException.Quote(meter)} are missing before line {to.Line}. The energy of that gap was not spread over it."
                );
            }
        }

        return reads[..Math.Max(count - 1, 0)];
    }

    private static bool IsEvident(Track track) =>
        track.OnlyRises
        && (
            track.Kind.Says(Terms.Cumulative)
            || (track.Course.Rises >= 3 && track.Course.SlightRises * 10 >= track.Course.Rises * 9 && track.LastValue >= 100)
            || (track.Course.Rises >= LongRise && track.Kind.Says(Terms.Total | Terms.Register))
        );

    // Of the tracks that move at all.
    private static bool Most(IEnumerable<Track> tracks, Func<Track, bool> test) =>
        tracks.Where(track => track.Course != default).Sum(track => test(track) ? 1 : -1) > 0;
}
