using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Tracks;

/// <summary>Makes a meter's import and export from its tracks. Parts add up, and the same energy told twice counts once.</summary>
internal sealed class MeterAssembly(string meter, FileAccount account)
{
    // Totals are rounded apart from their parts.
    private const double RoundingShare = 0.02;

    /// <summary>Null if none of the tracks is of use.</summary>
    public MeterReadings? Of(IEnumerable<LaidTrack> laid)
    {
        LaidTrack[] usable = [.. laid.Where(track => track.Pieces.Count > 0)];
        usable = [.. usable.Where(track => !IsOutranked(track, usable))];
        if (usable.Length == 0)
        {
            return null;
        }

        TimeGrid[] grids = [.. usable.SelectMany(track => track.Pieces, (_, piece) => piece.Grid).Distinct()];
        TimeGrid grid = CommonGrid.Of(grids);
        if (grids is not [var only] || only != grid)
        {
            account.Warn(
                $"Meter {InputException.Quote(meter)} has {string.Join(" and ", grids.Select(each => each.InWords))} readings, which were added up to {grid.Minutes} minutes."
            );
        }

        List<(LaidTrack Track, Register Readings)> parts = [.. usable.Select(track => (track, OnGrid(track, grid)))];
        parts = [.. parts.Select(part => (part.Track, Oriented(part.Track, part.Readings, parts.Count > 1)))];
        DropTotals(parts);
        var none = new MeterReadings(meter, grid, []);
        return parts
            .GroupBy(part => (part.Readings.Channel, part.Readings.Name), part => part.Readings)
            .SelectMany(same =>
                same.Key.Name != "" ? same.ToArray()
                : same.Key.Channel == Channel.Net ? Split(Register.Sum(Channel.Net, same))
                : [Register.Sum(same.Key.Channel, same)]
            )
            .Aggregate(none, (so, register) => so.RevisedBy(none with { Registers = [register] }));
    }

    private static bool Overlap(LaidTrack a, LaidTrack b) =>
        a.Account.FirstStart <= b.Account.LastStart && b.Account.FirstStart <= a.Account.LastStart;

    // Why a track that covers the same time makes another needless, or null if it does not.
    private static string? Outranks(TrackKind better, TrackKind kind)
    {
        static bool Says(TrackKind kind, Terms terms) => (kind.Terms & terms) != 0;
        return kind.Channel == Channel.Net && better.Channel == Channel.Import ? "it is net, and import is there"
            : better.Channel != kind.Channel ? null
            : kind.IsPower != better.IsPower ? (kind.IsPower ? "it is power, and the energy is there" : null)
            : kind.Values != better.Values
                ? (kind.Values == ValueKind.Cumulative ? "it is cumulative, and the energy per interval is there" : null)
            : Says(kind, Terms.Generation) && !Says(kind, Terms.Export) && Says(better, Terms.Export)
                ? "it is generation, and export is there"
            : !kind.IsPart && !Says(kind, Terms.Import) && Says(kind, Terms.Consumption) && Says(better, Terms.Import)
                ? "it is consumption, and import from the grid is there"
            : Says(better, Terms.Total) && !Says(kind, Terms.Total) && Says(kind, Terms.Part) ? "the total is there"
            : null;
    }

    private bool IsOutranked(LaidTrack track, LaidTrack[] all)
    {
        string? reason = all.Where(other => !ReferenceEquals(other, track) && Overlap(track, other))
            .Select(other => Outranks(other.Kind, track.Kind))
            .FirstOrDefault(why => why is not null);
        if (reason is not null)
        {
            LeaveOut(track, reason);
        }

        return reason is not null;
    }

    private void LeaveOut(LaidTrack track, string reason)
    {
        track.Account.LeftOut = reason;
        account.Assume($"Left out: {InputException.Quote(track.Kind.Label)}, as {reason}.", track.Kind.MappedBy);
    }

    private Register OnGrid(LaidTrack track, TimeGrid grid) =>
        track
            .Pieces.Select(piece => new MeterReadings(meter, piece.Grid, [piece.Readings]).On(grid).Registers[0])
            .Aggregate((so, next) => so.RevisedBy(next));

    // Some files write export below zero, and some mark it in no other way.
    private Register Oriented(LaidTrack track, Register readings, bool hasCompany)
    {
        bool mayBeExport =
            readings.Channel == Channel.Export
            || (hasCompany && !track.Kind.IsPart && (track.Kind.Terms & Terms.AnyChannel) == 0);
        if (!mayBeExport || track.Account.Total >= 0 || readings.Kwh.Measured().Any(reading => reading.Value > 0))
        {
            return readings;
        }

        account.Assume(
            $"{InputException.Quote(track.Kind.Label)} is never above zero, and was read as export.",
            track.Kind.MappedBy
        );
        return readings with { Channel = Channel.Export, Kwh = readings.Kwh.Map((_, kwh) => 0 - kwh) };
    }

    // Tracks of one channel that cover the same time are parts, or one is the total of the others. If neither is known, the user is asked.
    private void DropTotals(List<(LaidTrack Track, Register Readings)> parts)
    {
        int[] Rivals(int of) =>
            [
                .. Enumerable
                    .Range(0, parts.Count)
                    .Where(other =>
                        other != of
                        && parts[other].Readings.Channel == parts[of].Readings.Channel
                        && parts[other]
                            .Readings.Kwh.Between(parts[of].Readings.First, parts[of].Readings.End)
                            .Measured()
                            .Any(reading => !float.IsNaN(parts[of].Readings.Kwh[reading.Step]))
                    ),
            ];
        Series Sum(IEnumerable<int> indices) => Series.Sum(indices.Select(index => parts[index].Readings.Kwh));
        Series export = Series.Sum(
            parts.Where(part => part.Readings.Channel == Channel.Export).Select(part => part.Readings.Kwh)
        );
        while (
            Enumerable.Range(0, parts.Count).Where(at => !parts[at].Track.Kind.IsPart && Rivals(at).Length > 0).ToArray()
                is [_, ..] doubtful
        )
        {
            (int at, double mismatch) = doubtful
                .Select(at =>
                    (
                        at,
                        Mismatch: Math.Min(
                            Mismatch(parts[at].Readings.Kwh, Sum(Rivals(at)), default),
                            Mismatch(parts[at].Readings.Kwh, Sum(Rivals(at)), export)
                        )
                    )
                )
                .MinBy(candidate => (candidate.Mismatch, -candidate.at));
            if (mismatch <= RoundingShare)
            {
                parts[at] = (parts[at].Track, parts[at].Readings.Without(Sum(Rivals(at))));
                LeaveOut(parts[at].Track, "it repeats the others, or their total or net");
            }
            else if (
                doubtful.Where(one => parts[one].Track.Account.Total != 0).ToArray() is var unknown
                && unknown.FirstOrDefault(one => Rivals(one).Intersect(unknown).Any(), -1) is >= 0 and var first
            )
            {
                throw account.Open(
                    $"Meter {InputException.Quote(meter)} has {string.Join(" and ", Rivals(first).Prepend(first).Take(4).Select(one => InputException.Quote(parts[one].Track.Kind.Label)))} for the same times. It is open which of them are import, export or net.",
                    parts[first].Track.Kind.MappedBy
                );
            }
            else
            {
                break;
            }
        }

        parts.RemoveAll(part => part.Readings.IsEmpty);
        foreach (
            IGrouping<Channel, string> channel in parts
                .GroupBy(part => part.Readings.Channel, part => part.Track.Kind.Label)
                .Where(labels => labels.Distinct().Count() > 1)
        )
        {
            account.Assume(
                $"{channel.Key} is the sum of {string.Join(" and ", channel.Distinct().Take(6).Select(label => InputException.Quote(label)))}.",
                parts[0].Track.Kind.MappedBy
            );
        }

        if (parts.Exists(part => part.Readings.Channel == Channel.Net))
        {
            parts.RemoveAll(part => part.Readings.Channel == Channel.Export);
        }
    }

    private static double Mismatch(Series total, Series parts, Series less)
    {
        (double off, double size) = (0, 0);
        foreach ((int step, float kwh) in total.Measured().Where(reading => !float.IsNaN(parts[reading.Step])))
        {
            (off, size) = (off + Math.Abs(parts[step] - (float.IsNaN(less[step]) ? 0 : less[step]) - kwh), size + Math.Abs(kwh));
        }

        return off == 0 ? 0 : off / size;
    }

    private Register[] Split(Register net)
    {
        account.Assume(
            "It has net load. What is above zero counts as import and what is below as export, so that net gives it back."
        );
        return
        [
            net with
            {
                Channel = Channel.Import,
                Kwh = net.Kwh.Map((_, kwh) => Math.Max(kwh, 0)),
            },
            net with
            {
                Channel = Channel.Export,
                Kwh = net.Kwh.Map((_, kwh) => Math.Max(0 - kwh, 0)),
            },
        ];
    }
}
