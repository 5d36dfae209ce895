using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Quality;

/// <summary>Keeps readings that cannot be real away from the models. It judges each by those before it, so it cannot leak the future.</summary>
public static class Cleaning
{
    private const float ImpossibleFactor = 100,
        SmallestImpossibleKwh = 50;

    private const int FewestToJudgeBy = 48,
        LongestSpike = 3;

    /// <summary>The ends of 32-bit and 24-bit counters of Wh, which meters send when they have no value.</summary>
    public static bool IsErrorCode(float kwh) =>
        Math.Abs(kwh) is 4294967.295f or 2147483.647f or 16777.215f or 4294967295f or 2147483647f;

    /// <summary>The meter with its error codes and impossible spikes missing, and counted in <see cref="Meter.Cleaned"/>.</summary>
    public static Meter Apply(Meter meter)
    {
        int[] faulty = [.. Faulty(meter.Load)];
        if (faulty.Length == 0)
        {
            return meter;
        }

        float[] kwh = [.. meter.Load.Values];
        Array.ForEach(faulty, step => kwh[step - meter.Load.First] = float.NaN);
        return meter with { Load = new Series(meter.Load.First, kwh), Cleaned = faulty.Length };
    }

    /// <summary>What was left out of the meters' readings, in words, or null if nothing was.</summary>
    public static string? Summary(IReadOnlyList<Meter> meters) =>
        meters.Where(meter => meter.Cleaned > 0).ToArray() is [var example, ..] cleaned
            ? $"Error codes and impossible spikes were left out of training and scores: {Wording.Count(cleaned.Sum(meter => (long)meter.Cleaned), "reading")} "
                + $"of {Wording.Count(cleaned.Length, "meter")}, such as {InputException.Quote(example.Id)}."
            : null;

    internal static List<int> Faulty(Series load)
    {
        List<int> faulty = [];
        (float largest, int seen, int inARow) = (0, 0, 0);
        for (int step = load.First; step < load.End; step++)
        {
            float size = Math.Abs(load[step]);
            bool isImpossible = seen >= FewestToJudgeBy && size > SmallestImpossibleKwh && size > ImpossibleFactor * largest;

            // What lasts is no spike but a new level.
            if (IsErrorCode(size) || (isImpossible && ++inARow <= LongestSpike))
            {
                faulty.Add(step);
            }
            else if (size > 0)
            {
                (largest, seen, inARow) = (Math.Max(largest, size), seen + 1, 0);
            }
        }

        return faulty;
    }
}
