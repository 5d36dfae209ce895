using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>
/// How a noisy load has been spread around this time of day, over the last weeks and over the last days. A few readings at the
/// same time say little about a home's odds of being out, or of cooking.
/// </summary>
internal sealed class HabitInputs(int days) : IInputBlock
{
    public const int MostDays = 84;

    // The histogram's bins are a sixteenth of a doubling wide, from 1/64 to 64 times the recent level. A float's bits give the bin.
    private const int Shift = 19,
        Bins = 12 * 16;

    private const float Lowest = 1f / 64;
    private const float KeptOfWeeks = 0.97f;
    private const float KeptOfDays = 0.8f;
    private const float OfOtherKind = 0.35f;

    // Those of the lowest share, two to the power of -6.
    private const int LowestBits = (127 - 6) << 23;

    private static readonly float[] Levels = [.. QuantileLevels.All.Select(level => (float)level)];

    private static readonly float[] Middles =
    [
        .. Enumerable
            .Range(0, Bins)
            .Select(bin => Compressed(BitConverter.Int32BitsToSingle(LowestBits + (bin << Shift) + (1 << (Shift - 1))))),
    ];

    public int Columns => (3 * QuantileLevels.All.Count) + 3;

    public bool IsOfLoad => true;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        // Three histograms are kept in one, a lane each: the exact time over weeks, and the hours around it over weeks and over days.
        Span<Vector128<float>> weights = stackalloc Vector128<float>[Bins];
        (float same, float around, float weekday) = Count(target, target.Lags.Fill(stackalloc int[days]), weights);
        WriteQuantiles(weights, row.Take(3 * Levels.Length));
        row.Add(Compressed(same), Compressed(around), Compressed(weekday));
    }

    // It fills the histograms, and gives the means: at the exact time, around it, and around it on the same weekday.
    private static (float Same, float Around, float Weekday) Count(
        in StepTarget target,
        ReadOnlySpan<int> lags,
        Span<Vector128<float>> weights
    )
    {
        LocalCalendar calendar = target.Request.Meter.Calendar;
        int cutoff = target.Request.Origin.Cutoff;
        FilledLoad load = target.Load;
        bool isDayOff = target.Request.DayAt(target.Step).IsDayOff;
        int reach = Math.Max(calendar.StepsPerDay / 24, 1);
        float scale = 1 / target.Level;

        float ofWeeks = 1;
        float ofDays = 1;
        int ownWeekday = target.Lags.FirstOfWeekday;
        Mean same = default;
        Mean around = default;
        Mean weekday = default;
        for (int day = 0; day < lags.Length && lags[day] is var then && then >= load.First; day++)
        {
            int end = Math.Min(then + reach + 1, cutoff);
            float likeness = calendar.IsDayOff(then) == isDayOff ? 1 : OfOtherKind;
            float exact = load[then] * scale;
            float near = load.Mean(then - reach, end) * scale;
            Vector128<float> weight = Vector128.Create(0, ofWeeks, ofDays, 0) * likeness;
            foreach (float kwh in load.Between(then - reach, end))
            {
                weights[BinOf(kwh * scale)] += weight;
            }

            weights[BinOf(exact)] += Vector128.CreateScalar(ofWeeks * likeness);
            same.Add(exact, ofWeeks * likeness);
            around.Add(near, ofWeeks * likeness);
            if (day == ownWeekday)
            {
                weekday.Add(near, MathF.Sqrt(ofWeeks));
                ownWeekday += SameTimeLags.Week;
            }

            (ofWeeks, ofDays) = (ofWeeks * KeptOfWeeks, ofDays * KeptOfDays);
        }

        return (same.Value, around.Value, weekday.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinOf(float share) =>
        Math.Min((BitConverter.SingleToInt32Bits(float.MaxNative(share, Lowest)) - LowestBits) >>> Shift, Bins - 1);

    private static float Compressed(float share) => Compression.Mild.Compress(share);

    // A quantile's bin is the number of bins whose running total falls short of it.
    private static void WriteQuantiles(Span<Vector128<float>> weights, Span<float> columns)
    {
        Vector128<float> total = Accumulate(weights);
        ReadOnlySpan<Vector512<float>> totals = MemoryMarshal.Cast<Vector128<float>, Vector512<float>>(weights);
        float[] levels = Levels;
        for (int level = 0; level < levels.Length; level++)
        {
            Vector128<int> bins = CountBelow(totals, total * levels[level]);
            (columns[level], columns[levels.Length + level], columns[(2 * levels.Length) + level]) = (
                Middles[bins[0]],
                Middles[bins[1]],
                Middles[bins[2]]
            );
        }

        if (total[0] == 0)
        {
            columns.Fill(Compressed(1));
        }
    }

    private static Vector128<float> Accumulate(Span<Vector128<float>> weights)
    {
        Vector128<float> total = default;
        foreach (ref Vector128<float> weight in weights)
        {
            weight = total += weight;
        }

        return total;
    }

    private static Vector128<int> CountBelow(ReadOnlySpan<Vector512<float>> totals, Vector128<float> limit)
    {
        Vector256<float> twice = Vector256.Create(limit, limit);
        Vector512<float> wanted = Vector512.Create(twice, twice);
        Vector512<int> counts = default;
        for (int i = 0; i < totals.Length; i += 2)
        {
            counts -= Vector512.LessThan(totals[i], wanted).AsInt32() + Vector512.LessThan(totals[i + 1], wanted).AsInt32();
        }

        Vector256<int> halves = counts.GetLower() + counts.GetUpper();
        return halves.GetLower() + halves.GetUpper();
    }

    /// <summary>Of shares of the level, so it is 1 while it has none.</summary>
    private struct Mean
    {
        private float _sum;
        private float _weight;

        public readonly float Value => _weight > 0 ? _sum / _weight : 1;

        public void Add(float share, float weight)
        {
            _sum = _sum + (weight * share);
            _weight = _weight + weight;
        }
    }
}
