using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Market;

/// <summary>Moves values between a market's intervals and a portfolio's. An interval that is not wholly covered has no value.</summary>
public static class Resampling
{
    /// <summary>For prices and power: the mean over each new interval's minutes.</summary>
    public static Series MeanOn(this Series values, TimeGrid from, TimeGrid to)
    {
        if (from == to || values.IsEmpty)
        {
            return values;
        }

        float MeanOver(int step)
        {
            double sum = 0;
            for (int part = from.StepAt(to.StartOf(step)); from.MinuteOf(part) < to.MinuteOf(step + 1); part++)
            {
                int shared =
                    Math.Min(from.MinuteOf(part + 1), to.MinuteOf(step + 1)) - Math.Max(from.MinuteOf(part), to.MinuteOf(step));
                sum += (double)values[part] * shared;
            }

            return (float)(sum / to.Minutes);
        }

        int first = to.StepAt(from.StartOf(values.First));
        int end = to.StepFrom(from.StartOf(values.End));
        return new Series(first, [.. Enumerable.Range(first, end - first).Select(MeanOver)]);
    }

    /// <summary>Shorter intervals add up, and a longer one is spread evenly.</summary>
    public static Series EnergyOn(this Series kwh, TimeGrid from, TimeGrid to) =>
        from == to ? kwh : kwh.MeanOn(from, to).Map((_, mean) => (float)((double)mean * to.Minutes / from.Minutes));
}
