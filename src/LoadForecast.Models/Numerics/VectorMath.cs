using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LoadForecast.Models.Numerics;

internal static class VectorMath
{
    public static Span<Floats> Vectors(this Span<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    public static ReadOnlySpan<Floats> Vectors(this ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Floats>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Sigmoid(Floats x) => Floats.One / (Floats.One + PowerOfTwo(x * -1.44269504f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Sigmoid(Vector512<float> x) =>
        Vector512<float>.One / (Vector512<float>.One + PowerOfTwo(x * -1.44269504f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Tanh(Floats x) => (Vector256.Create(2f) / (Floats.One + PowerOfTwo(x * -2.88539008f))) - Floats.One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Exp(Floats x) => PowerOfTwo(x * 1.44269504f);

    /// <summary>Rounds vanishing values to zero before they become subnormal, which many processors handle very slowly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Flush(Floats x) => x + Vector256.Create(1e-12f) - Vector256.Create(1e-12f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<float> sum, ReadOnlySpan<float> addend)
    {
        Span<Floats> target = sum.Vectors();
        ReadOnlySpan<Floats> source = addend.Vectors();
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += source[i];
        }
    }

    /// <summary>Keeps each value within a distance of zero.</summary>
    public static void Bound(Span<float> values, float furthest)
    {
        foreach (ref Floats vector in values.Vectors())
        {
            vector = Vector256.Clamp(vector, Vector256.Create(-furthest), Vector256.Create(furthest));
        }

        foreach (ref float value in values[^(values.Length % Floats.Count)..])
        {
            value = Math.Clamp(value, -furthest, furthest);
        }
    }

    // The whole part goes straight into the exponent's bits. The rest, within a half, takes Taylor's series: ln(2)^n / n!.
    // That is good to about 2e-7, and several times faster than Vector256.Exp.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats PowerOfTwo(Floats x)
    {
        x = Vector256.ClampNative(x, Vector256.Create(-30f), Vector256.Create(30f));
        Floats whole = Vector256.Round(x);
        Floats rest = x - whole;
        Floats series = Vector256.MultiplyAddEstimate(rest, Vector256.Create(1.5403530e-4f), Vector256.Create(1.3333558e-3f));
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256.Create(9.6181291e-3f));
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256.Create(5.5504109e-2f));
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256.Create(0.24022651f));
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256.Create(0.69314718f));
        series = Vector256.MultiplyAddEstimate(rest, series, Floats.One);
        return (series.AsInt32() + (Vector256.ConvertToInt32Native(whole) << 23)).AsSingle();
    }

    // The same to the last bit, twice as wide.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> PowerOfTwo(Vector512<float> x)
    {
        x = Vector512.ClampNative(x, Vector512.Create(-30f), Vector512.Create(30f));
        Vector512<float> whole = Vector512.Round(x);
        Vector512<float> rest = x - whole;
        Vector512<float> series = Vector512.MultiplyAddEstimate(
            rest,
            Vector512.Create(1.5403530e-4f),
            Vector512.Create(1.3333558e-3f)
        );
        series = Vector512.MultiplyAddEstimate(rest, series, Vector512.Create(9.6181291e-3f));
        series = Vector512.MultiplyAddEstimate(rest, series, Vector512.Create(5.5504109e-2f));
        series = Vector512.MultiplyAddEstimate(rest, series, Vector512.Create(0.24022651f));
        series = Vector512.MultiplyAddEstimate(rest, series, Vector512.Create(0.69314718f));
        series = Vector512.MultiplyAddEstimate(rest, series, Vector512<float>.One);
        return (series.AsInt32() + (Vector512.ConvertToInt32Native(whole) << 23)).AsSingle();
    }
}
