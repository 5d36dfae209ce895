using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LoadForecast.Models.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LoadForecast.Models.Neural.Graphs;

/// <summary>The kernel's activations and dropout, in place and a vector at a time.</summary>
internal static class Activations
{
    private const float SeluScale = 1.0507010f;
    private const float SeluDepth = SeluScale * 1.6732632f;

    /// <param name="slopes">Filled for SiLU, whose slope cannot be had from its output.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Activation activation, Span<Floats> values, Span<Floats> slopes)
    {
        int first = activation == Activation.Silu && Vector512.IsHardwareAccelerated ? WideSilu(values, slopes) : 0;
        for (int i = first; i < values.Length && activation != Activation.None; i++)
        {
            Floats x = values[i];
            if (activation == Activation.Relu)
            {
                values[i] = Vector256.MaxNative(x, Floats.Zero);
            }
            else if (activation == Activation.Selu)
            {
                values[i] = Vector256.ConditionalSelect(
                    Vector256.GreaterThan(x, Floats.Zero),
                    x * SeluScale,
                    (VectorMath.Exp(x) - Floats.One) * SeluDepth
                );
            }
            else
            {
                Floats gate = values[i] = VectorMath.Sigmoid(x);
                if (activation == Activation.Silu)
                {
                    values[i] = x * gate;
                    slopes[i] = gate + (x * gate * (Floats.One - gate));
                }
            }
        }
    }

    /// <summary>Turns the gradient by the outputs into that by the inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(
        Activation activation,
        Span<Floats> gradient,
        ReadOnlySpan<Floats> values,
        ReadOnlySpan<Floats> slopes
    )
    {
        if (activation == Activation.Silu)
        {
            for (int i = 0; i < gradient.Length; i++)
            {
                gradient[i] = VectorMath.Flush(gradient[i] * slopes[i]);
            }

            return;
        }

        for (int i = 0; i < gradient.Length && activation != Activation.None; i++)
        {
            Floats y = values[i];
            Floats positive = Vector256.GreaterThan(y, Floats.Zero);
            Floats slope =
                activation == Activation.Relu ? positive & Floats.One
                : activation == Activation.Selu
                    ? Vector256.ConditionalSelect(positive, Vector256.Create(SeluScale), y + Vector256.Create(SeluDepth))
                : y * (Floats.One - y);
            gradient[i] = VectorMath.Flush(gradient[i] * slope);
        }
    }

    /// <summary>Fills a mask with zeros at the rate, and elsewhere with what keeps the mean. Each lane is a xorshift generator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DrawMask(Span<Floats> mask, float rate, ref Vector256<uint> generator)
    {
        Vector256<uint> bits = generator;
        Vector256<uint> limit = Vector256.Create((uint)(rate * (double)uint.MaxValue));
        Floats kept = Vector256.Create(1 / (1 - rate));
        for (int i = 0; i < mask.Length; i++)
        {
            bits = Next(bits);
            mask[i] = Vector256.GreaterThan(bits, limit).AsSingle() & kept;
        }

        generator = bits;
    }

    /// <summary>Masks values and their slopes. Each draw serves two vectors, since a generator's steps must wait for each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Drop(Span<Floats> values, Span<Floats> slopes, float rate, ref Vector256<uint> generator)
    {
        Vector256<uint> bits = generator;
        Vector256<uint> limit = Vector256.Create((uint)(rate * (double)uint.MaxValue));
        Floats kept = Vector256.Create(1 / (1 - rate));
        for (int i = 0; i < values.Length; i++)
        {
            bits = i % 2 == 0 ? Next(bits) : bits;
            Floats mask = Vector256.GreaterThan(i % 2 == 0 ? bits : bits << 16, limit).AsSingle() & kept;
            values[i] *= mask;
            slopes[i] *= mask;
        }

        generator = bits;
    }

    // The step networks spend more time here than anywhere but in their products. It says how many vectors it has done.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int WideSilu(Span<Floats> values, Span<Floats> slopes)
    {
        Span<Vector512<float>> wide = MemoryMarshal.Cast<Floats, Vector512<float>>(values);
        Span<Vector512<float>> wideSlopes = MemoryMarshal.Cast<Floats, Vector512<float>>(slopes);
        for (int i = 0; i < wide.Length; i++)
        {
            Vector512<float> gate = VectorMath.Sigmoid(wide[i]);
            Vector512<float> value = wide[i] *= gate;
            wideSlopes[i] = gate + (value * (Vector512<float>.One - gate));
        }

        return 2 * wide.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> Next(Vector256<uint> bits)
    {
        bits ^= bits << 13;
        bits ^= bits >>> 17;
        return bits ^ (bits << 5);
    }
}
