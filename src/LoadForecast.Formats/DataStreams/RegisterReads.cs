using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.DataStreams;

/// <summary>Cumulative readings: telling them from energy per interval, and turning them into it.</summary>
internal static class RegisterReads
{
    // Values that only rise are a register if they are large and creep up. Others may be real load, so a long rise is a question.
    private const int LongRise = 48,
        DaysRise = 20,
        FewestRises = 8,
        LeastCount = 100;

    /// <summary>Settles <see cref="StreamKind.Values"/> for each kind, from all its meters together.</summary>
    /// <param name="followsReads">Whether files like it have held register reads, which decides for one too short or too flat to show it.</param>
    public static void Recognise(StreamSet file, FileReport report, bool followsReads)
    {
        IGrouping<StreamKind, DataStream>[] open =
        [
            .. file
                .Meters.Values.SelectMany(streams => streams)
                .Where(stream => stream.Kind.Values is null)
                .GroupBy(stream => stream.Kind),
        ];
        StreamKind[] evident =
        [
            .. open.Where(streams =>
                    Most(streams, IsEvident)
                    || StandsStill(streams)
                    || (followsReads && (Creeps(streams) || Most(streams, Climbs)))
                )
                .Select(streams => streams.Key),
        ];
        foreach (IGrouping<StreamKind, DataStream> streams in open)
        {
            // A register that stands still, such as the night tariff by day, is of the same sort as its neighbours.
            bool isCumulative = evident.Contains(streams.Key) || (evident.Length > 0 && streams.All(stream => stream.OnlyRises));
            streams.Key.Values = isCumulative ? ValueKind.Cumulative : ValueKind.Interval;
            if (isCumulative && streams.Any(stream => stream.Largest > 0))
            {
                report.Assume(
                    $"{InputException.Quote(streams.Key.Label)} only rises, so it was read as a cumulative register.",
                    Setting.Values
                );
            }
            else if (!isCumulative && Most(streams, stream => stream.OnlyRises && stream.Course.Rises >= LongRise))
            {
                throw report.Unanswered(
                    $"The values are unclear: {InputException.Quote(streams.Key.Label)} only rises, so it may be a cumulative register and not energy per interval.",
                    Setting.Values
                );
            }
        }
    }

    /// <summary>The reads, in order of time and with their lengths, that can bound an interval.</summary>
    public static List<RegisterRead> InKwh(ReadOnlySpan<Reading> reads, StreamKind kind)
    {
        List<RegisterRead> kept = [];
        foreach (Reading read in reads)
        {
            if (IsUsable(read) && read is { Minutes: <= 60, Time: > 0 } && (kept is [] || read.Time > kept[^1].Minute))
            {
                kept.Add(
                    new RegisterRead(
                        read.Time,
                        read.Minutes,
                        Math.Round(kind.ToKwh(Math.Round(read.Value, 5), read.Minutes), 5),
                        read.Mark
                    )
                );
            }
        }

        return kept;
    }

    /// <summary>Replaces reads, in order of time and with their lengths, by the energy from each to the next.</summary>
    public static Span<Reading> Differences(Span<Reading> reads, FileReport report, string meter)
    {
        int count = 0;
        foreach (Reading read in reads)
        {
            reads[count] = read;
            count += IsUsable(read) ? 1 : 0;
        }

        bool isDip = false;
        for (int i = 0; i + 1 < count; i++)
        {
            Reading from = reads[i];
            Reading to = reads[i + 1];
            bool falls = to.Value < from.Value;
            bool isKnown = !falls && !isDip && to.Time - from.Time == from.Minutes;

            // A register that drops and then carries on where it was has not counted all of that.
            isDip = falls && i + 2 < count && reads[i + 2].Value >= from.Value;
            reads[i].Value = isKnown ? Math.Round(to.Value - from.Value, 5) : double.NaN;
            reads[i].Mark = to.Mark with { Remarks = from.Mark.Remarks | to.Mark.Remarks | (falls ? Remarks.Reset : 0) };
            if (falls)
            {
                report.Warn(
                    $"The register of meter {InputException.Quote(meter)} falls in line {to.Line}. That is a reset or a new meter, so the interval has no value."
                );
            }
            else if (to.Time - from.Time > from.Minutes)
            {
                report.Warn(
                    $"Register reads of meter {InputException.Quote(meter)} are missing before line {to.Line}. The energy of that gap was not spread over it."
                );
            }
        }

        return reads[..Math.Max(count - 1, 0)];
    }

    private static bool IsUsable(in Reading read) => !read.IsBlank && !ErrorCode.Is((float)read.Value);

    // One read, or a day of an empty house, shows nothing. Then the heading decides.
    private static bool StandsStill(IGrouping<StreamKind, DataStream> streams) =>
        streams.Key.Says(Terms.Cumulative)
        && streams.All(stream => stream.Course == default)
        && streams.Any(stream => stream.Largest > 0);

    private static bool Creeps(IEnumerable<DataStream> streams) =>
        streams.Any(stream => stream.Largest >= LeastCount)
        && streams.All(stream => stream.Course.Falls == 0 && stream.Course.SlightRises == stream.Course.Rises);

    // A meter that was exchanged starts again at zero, so its rises are no longer slight.
    private static bool Climbs(DataStream stream) => stream.OnlyRises && stream.Course.Rises >= DaysRise;

    // Its rises are slight beside what the old meter showed.
    private static bool WasExchanged(DataStream stream) =>
        stream.Course is { Falls: > 0, Rises: >= FewestRises }
        && stream.Largest >= LeastCount
        && stream.Risen * 200 < stream.Largest * stream.Course.Rises
        && (stream.Course.SlightRises > 0 || stream.Course.Rises >= DaysRise);

    private static bool IsEvident(DataStream stream) =>
        stream.OnlyRises
        && (
            stream.Kind.Says(Terms.Cumulative)
            || (
                stream.Course.Rises >= 3
                && stream.Course.SlightRises * 10 >= stream.Course.Rises * 9
                && stream.Largest >= LeastCount
            )
            || WasExchanged(stream)
            || (stream.Course.Rises >= DaysRise && stream.Kind.Says(Terms.Total | Terms.Register))
        );

    // Of the streams that move at all.
    private static bool Most(IEnumerable<DataStream> streams, Func<DataStream, bool> test) =>
        streams.Where(stream => stream.Course != default).Sum(stream => test(stream) ? 1 : -1) > 0;
}
