using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Metering;

/// <summary>Joins a later file's register reads to the earlier ones. A seam is an interval whose two reads came in different files.</summary>
public sealed class RegisterSeams
{
    /// <summary>How far from a file's reads another's may be changed or needed: a dip spans three reads of up to an hour each.</summary>
    public const int ReachMinutes = 180;

    private readonly List<CumulativeRegister> _registers;
    private readonly List<Seam> _seams = [];

    public RegisterSeams(IEnumerable<CumulativeRegister> earlier, IEnumerable<CumulativeRegister> later)
    {
        _registers = [.. earlier];
        foreach (IGrouping<Channel, CumulativeRegister> channel in later.GroupBy(register => register.Channel))
        {
            HashSet<(int From, int To)> spans = [];
            List<CumulativeRegister> joined = [];
            foreach (CumulativeRegister sent in channel)
            {
                CumulativeRegister before = _registers.Find(each => (each.Channel, each.Name) == (sent.Channel, sent.Name))
                    ?? sent with
                    {
                        Reads = [],
                    };
                joined.Add(before.RevisedBy(sent));
                spans.UnionWith(Spans(before, sent, joined[^1]));
                _registers.Remove(before);
            }

            // Without the tariffs that the file lacks, the sum would be only a part of the energy.
            CumulativeRegister[] lacking =
            [
                .. _registers.Where(other => other.Channel == channel.Key && other.Name != "" && joined[0].Name != ""),
            ];
            _seams.AddRange(
                spans
                    .Where(span => !lacking.Any(other => other.At(span.From) is not null))
                    .Select(span => Measure(joined, span.From, span.To))
                    .OfType<Seam>()
            );
            _registers.AddRange(joined);
        }
    }

    /// <summary>The meter with the joined reads and the seams' energy, of those from one minute to another.</summary>
    public MeterReadings Close(MeterReadings meter, int firstMinute = 0, int endMinute = int.MaxValue)
    {
        Seam[] seams =
        [
            .. _seams.Where(seam => seam.Minute >= firstMinute && seam.Minute < endMinute && seam.Grid.Fills(meter.Grid)),
        ];
        foreach (IGrouping<(Channel Channel, TimeGrid Grid), Seam> alike in seams.GroupBy(seam => (seam.Channel, seam.Grid)))
        {
            int first = alike.Min(seam => seam.Step);
            float[] kwh = Series.Missing(alike.Max(seam => seam.Step) + 1 - first);
            float[] dips = [.. kwh];
            var marks = new Mark[kwh.Length];
            foreach (Seam seam in alike)
            {
                kwh[seam.Step - first] = seam.Kwh;
                marks[seam.Step - first] = seam.Mark;
                dips[seam.Step - first] = seam.FollowsDip ? 0 : float.NaN;
            }

            MeterReadings Of(float[] values) =>
                new(meter.Id, alike.Key.Grid, [Register.Of(alike.Key.Channel, "", first, values, marks)]);
            meter = meter.Without(Of(dips)).RevisedBy(Of(kwh).On(meter.Grid));
        }

        return meter with
        {
            Cumulative =
            [
                .. _registers
                    .Select(register => register.Between(firstMinute, endMinute))
                    .Where(register => register.Reads.Count > 0),
            ],
        };
    }

    private static IEnumerable<(int From, int To)> Spans(
        CumulativeRegister before,
        CumulativeRegister sent,
        CumulativeRegister joined
    )
    {
        bool IsSent(RegisterRead read) => sent.At(read.Minute) == read;
        bool IsNews(RegisterRead read) => before.At(read.Minute)?.Kwh != read.Kwh;
        bool IsRevised(RegisterRead read) => IsNews(read) && before.At(read.Minute) is not null;

        List<(RegisterRead From, RegisterRead To)> seams = [];
        int last = Math.Min(joined.IndexFrom(sent.Reads[^1].Minute) + 1, joined.Reads.Count - 2);
        for (int i = Math.Max(joined.IndexFrom(sent.Reads[0].Minute) - 1, 0); before.Reads.Count > 0 && i <= last; i++)
        {
            RegisterRead from = joined.Reads[i];
            RegisterRead to = joined.Reads[i + 1];
            RegisterRead[] deciding = joined.DipsAt(i) ? [joined.Reads[i - 1], from, to] : [from, to];
            int minutes = to.Minute - from.Minute;
            if (!deciding.All(IsSent) && deciding.Any(IsNews) && minutes <= Math.Max(from.Minutes, to.Minutes))
            {
                seams.Add((from, to));
            }
        }

        // A file that makes the register fall where it replaces a read counts from another zero, so its other end does not fit either.
        bool Revises((RegisterRead From, RegisterRead To) seam) => IsRevised(seam.From) || IsRevised(seam.To);
        bool countsAnew = seams.Exists(seam => seam.To.Kwh < seam.From.Kwh && Revises(seam));
        return seams.Where(seam => !(countsAnew && Revises(seam))).Select(seam => (seam.From.Minute, seam.To.Minute));
    }

    private static Seam? Measure(List<CumulativeRegister> registers, int firstMinute, int endMinute)
    {
        var sum = default(ReadingSum);
        bool followsDip = false;
        foreach (CumulativeRegister register in registers)
        {
            if ((register.At(firstMinute), register.At(endMinute)) is not ({ } from, { } to))
            {
                return null;
            }

            Remarks reset = to.Kwh < from.Kwh ? Remarks.Reset : Remarks.None;
            sum.Add(
                (float)Math.Round(to.Kwh - from.Kwh, 5),
                to.Mark with
                {
                    Remarks = from.Mark.Remarks | to.Mark.Remarks | reset,
                }
            );
            followsDip |= register.DipsAt(register.IndexFrom(firstMinute));
        }

        int minutes = endMinute - firstMinute;
        bool isReset = sum.Mark.Remarks.HasFlag(Remarks.Reset);
        return new Seam(
            registers[0].Channel,
            new TimeGrid(minutes, firstMinute % minutes),
            firstMinute,
            isReset || followsDip ? float.NaN : sum.Kwh,
            followsDip && !isReset ? default : sum.Mark,
            followsDip
        );
    }

    private sealed record Seam(Channel Channel, TimeGrid Grid, int Minute, float Kwh, Mark Mark, bool FollowsDip)
    {
        public int Step => Minute / Grid.Minutes;
    }
}
