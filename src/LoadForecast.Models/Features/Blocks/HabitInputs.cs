using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>
/// How a noisy load has been spread around this time of day, over the last weeks and over the last days. A few readings at the
/// same time say little about a home's odds of being out, or of cooking.
/// </summary>
internal sealed class HabitInputs : IInputBlock
{
    public const int Days = 84;

    // The histogram's bins are a sixteenth of a doubling wide, from 1/64 to 64 times the recent level. A float's bits give the bin.
    private const int Shift = 19,
        Bins = 12 * 16;

    private const float Lowest = 1f / 64,
        KeptOfWeeks = 0.97f,
        KeptOfDays = 0.8f,
        OfOtherKind = 0.35f;

    private static readonly int LowestBits = BitConverter.SingleToInt32Bits(Lowest);

    public int Columns => (3 * QuantileLevels.All.Count) + 3;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        (LocalCalendar calendar, int cutoff, FilledLoad load) = (
            target.Request.Meter.Calendar,
            target.Request.Origin.Cutoff,
            target.Load
        );
        (bool isDayOff, int reach, float scale) = (
            target.Request.DayAt(target.Step).IsDayOff,
            Math.Max(calendar.StepsPerDay / 24, 1),
            1 / target.Level
        );
        Span<float> exact = stackalloc float[Bins],
            weeks = stackalloc float[Bins],
            days = stackalloc float[Bins];
        (float ofWeeks, float ofDays) = (1, 1);
        (Mean same, Mean around, Mean weekday) = (default, default, default);
        for (int day = 0; day < Days && target.Lags[day] is var then && then >= load.First; day++)
        {
            float likeness = calendar[then].IsDayOff == isDayOff ? 1 : OfOtherKind,
                near = load.Mean(then - reach, Math.Min(then + reach + 1, cutoff)) * scale;
            foreach (float kwh in load.Between(then - reach, Math.Min(then + reach + 1, cutoff)))
            {
                int bin = BinOf(kwh * scale);
                weeks[bin] += ofWeeks * likeness;
                days[bin] += ofDays * likeness;
            }

            exact[BinOf(load[then] * scale)] += ofWeeks * likeness;
            same.Add(load[then] * scale, ofWeeks * likeness);
            around.Add(near, ofWeeks * likeness);
            weekday.Add(near, target.Lags.IsSameWeekday(day) ? MathF.Sqrt(ofWeeks) : 0);
            (ofWeeks, ofDays) = (ofWeeks * KeptOfWeeks, ofDays * KeptOfDays);
        }

        AddQuantiles(ref row, exact);
        AddQuantiles(ref row, weeks);
        AddQuantiles(ref row, days);
        row.Add(Compressed(same.Value), Compressed(around.Value), Compressed(weekday.Value));
    }

    private static int BinOf(float share) =>
        Math.Clamp((BitConverter.SingleToInt32Bits(Math.Max(share, Lowest)) - LowestBits) >> Shift, 0, Bins - 1);

    private static float Compressed(float share) => Compression.Mild.Compress(share);

    private static void AddQuantiles(ref RowWriter row, scoped ReadOnlySpan<float> weights)
    {
        (float total, float below, int bin) = (TensorPrimitives.Sum(weights), 0, 0);
        for (int level = 0; level < QuantileLevels.All.Count; level++)
        {
            for (float wanted = (float)QuantileLevels.All[level] * total; bin < Bins - 1 && below + weights[bin] < wanted; bin++)
            {
                below += weights[bin];
            }

            row.Add(Compressed(total > 0 ? BitConverter.Int32BitsToSingle(LowestBits + (bin << Shift) + (1 << (Shift - 1))) : 1));
        }
    }

    /// <summary>Of shares of the level, so it is 1 while it has none.</summary>
    private struct Mean
    {
        private float _sum,
            _weight;

        public readonly float Value => _weight > 0 ? _sum / _weight : 1;

        public void Add(float share, float weight) => (_sum, _weight) = (_sum + (weight * share), _weight + weight);
    }
}
