using System.Numerics;
using System.Runtime.Intrinsics;

namespace LoadForecast.Models.Numerics;

/// <summary>Sorts a few numbers by counting those below each. Noisy readings make a processor guess every other branch of an ordinary sort wrong.</summary>
internal static class ShortSort
{
    public const int Most = 32;

    public static void Sort(Span<float> values)
    {
        if (values.Length < 2)
        {
            return;
        }

        Span<float> all = stackalloc float[Most];
        all.Fill(float.PositiveInfinity);
        values.CopyTo(all);
        Vector512<float> first = Vector512.Create<float>(all);
        Vector512<float> second = Vector512.Create<float>(all[(Most / 2)..]);
        values.Fill(float.NegativeInfinity);
        foreach (float value in all[..values.Length])
        {
            var each = Vector512.Create(value);
            int below =
                BitOperations.PopCount(Vector512.LessThan(first, each).ExtractMostSignificantBits())
                + BitOperations.PopCount(Vector512.LessThan(second, each).ExtractMostSignificantBits());
            values[below] = value;
        }

        // Equal values have gone to one place, and left the next ones empty.
        float highest = float.NegativeInfinity;
        foreach (ref float value in values)
        {
            value = highest = float.MaxNative(highest, value);
        }
    }
}
