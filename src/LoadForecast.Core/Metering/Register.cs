using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Metering;

/// <summary>One stream of a meter's readings, as sent.</summary>
/// <param name="Name">
/// Its name in a standard, such as NEM12's E2, under which it adds to the channel's other registers whichever file brings them.
/// Empty if it is the whole channel.
/// </param>
public sealed record Register(Channel Channel, string Name, Series Kwh, IReadOnlyList<MarkedSpan> Marks)
{
    /// <summary>Wraps the values without copying them.</summary>
    public static Register Of(Channel channel, string name, int first, float[] kwh, ReadOnlySpan<Mark> marks)
    {
        List<MarkedSpan> spans = [];
        for (int i = 0, end; i < marks.Length; i = end)
        {
            for (end = i + 1; end < marks.Length && marks[end] == marks[i]; end++) { }

            if (marks[i] != default)
            {
                spans.Add(new MarkedSpan(first + i, first + end, marks[i]));
            }
        }

        return new Register(channel, name, new Series(first, kwh), spans);
    }

    /// <summary>One register from its pieces, which come in order of time and do not overlap.</summary>
    public static Register Concat(IReadOnlyList<Register> pieces)
    {
        List<MarkedSpan> spans = [];
        foreach (MarkedSpan span in pieces.SelectMany(piece => piece.Marks))
        {
            if (spans is [.., var last] && (last.End, last.Mark) == (span.First, span.Mark))
            {
                spans[^1] = last with { End = span.End };
            }
            else
            {
                spans.Add(span);
            }
        }

        return pieces[0] with
        {
            Kwh = Series.Overlay(pieces.Select(piece => piece.Kwh)),
            Marks = spans,
        };
    }

    /// <summary>The first step with a value or a mark.</summary>
    public int First =>
        Marks.Count == 0 ? Kwh.First
        : Kwh.IsEmpty ? Marks[0].First
        : Math.Min(Kwh.First, Marks[0].First);

    public int End => Marks.Count == 0 ? Kwh.End : Math.Max(Kwh.End, Marks[^1].End);

    public bool IsEmpty => Kwh.IsEmpty && Marks.Count == 0;

    public Mark[] MarksBetween(int first, int end)
    {
        var marks = new Mark[end - first];
        foreach (MarkedSpan span in Between(first, end).Marks)
        {
            marks.AsSpan(span.First - first, span.End - span.First).Fill(span.Mark);
        }

        return marks;
    }

    public Register Between(int first, int end) =>
        this with
        {
            Kwh = Kwh.Between(first, end),
            Marks =
            [
                .. Marks
                    .Where(span => span.First < end && span.End > first)
                    .Select(span => span with { First = Math.Max(span.First, first), End = Math.Min(span.End, end) }),
            ],
        };

    /// <summary>Lays later readings over these. A blank deletes nothing, and an older revision does not replace a newer one.</summary>
    public Register RevisedBy(Register later)
    {
        if (IsEmpty || later.IsEmpty)
        {
            return IsEmpty ? later : this;
        }

        int first = Math.Min(First, later.First);
        int end = Math.Max(End, later.End);
        Mark[] marks = MarksBetween(first, end);
        Mark[] laterMarks = later.MarksBetween(first, end);
        var kwh = new float[end - first];
        for (int i = 0; i < kwh.Length; i++)
        {
            float before = Kwh[first + i];
            float after = later.Kwh[first + i];
            bool replace = float.IsNaN(after)
                ? float.IsNaN(before) && laterMarks[i] != default
                : float.IsNaN(before) || laterMarks[i].Supersedes(marks[i]);
            (kwh[i], marks[i]) = replace ? (after, laterMarks[i]) : (before, marks[i]);
        }

        return Of(Channel, Name, first, kwh, marks);
    }

    /// <summary>These readings but for the steps where <paramref name="other"/> has one.</summary>
    public Register Without(Series other)
    {
        float[] kwh = Series.Missing(End - First);
        Mark[] marks = MarksBetween(First, End);
        for (int i = 0, first = First; i < kwh.Length; i++)
        {
            (kwh[i], marks[i]) = float.IsNaN(other[first + i]) ? (Kwh[first + i], marks[i]) : (float.NaN, default);
        }

        return Of(Channel, Name, First, kwh, marks);
    }

    /// <summary>Adds the readings up to longer intervals. One that lacks any of its parts has no value.</summary>
    public Register Regrid(TimeGrid from, TimeGrid to)
    {
        if (from == to || IsEmpty)
        {
            return this;
        }

        int parts = to.Minutes / from.Minutes;
        int first = to.StepAt(from.StartOf(First));
        int start = from.StepAt(to.StartOf(first));
        var kwh = new float[to.StepAt(from.StartOf(End - 1)) + 1 - first];
        var marks = new Mark[kwh.Length];
        Mark[] fine = MarksBetween(start, start + (kwh.Length * parts));
        for (int i = 0; i < kwh.Length; i++)
        {
            var sum = default(ReadingSum);
            for (int part = i * parts; part < (i + 1) * parts; part++)
            {
                sum.Add(Kwh[start + part], fine[part]);
            }

            (kwh[i], marks[i]) =
                sum.Count == parts ? (sum.Kwh, sum.Mark) : (float.NaN, new Mark(sum.Mark.Remarks & Remarks.Reset, 0));
        }

        return Of(Channel, Name, first, kwh, marks);
    }

    /// <summary>The registers as one whole channel. A step has the sum of those that have a value there.</summary>
    public static Register Sum(Channel channel, IEnumerable<Register> registers)
    {
        Register[] parts = [.. registers.Where(register => !register.IsEmpty)];
        if (parts.Length <= 1)
        {
            return parts is [var only] ? only with { Channel = channel, Name = "" } : new Register(channel, "", default, []);
        }

        int first = parts.Min(part => part.First);
        int end = parts.Max(part => part.End);
        var sums = new ReadingSum[end - first];
        foreach (Register part in parts)
        {
            Mark[] marks = part.MarksBetween(first, end);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i].Add(part.Kwh[first + i], marks[i]);
            }
        }

        // What a register counted while it was reset is unknown, and so is the sum.
        return Of(
            channel,
            "",
            first,
            Array.ConvertAll(sums, sum => sum.Count > 0 && !sum.Mark.Remarks.HasFlag(Remarks.Reset) ? sum.Kwh : float.NaN),
            Array.ConvertAll(sums, sum => sum.Mark)
        );
    }
}
