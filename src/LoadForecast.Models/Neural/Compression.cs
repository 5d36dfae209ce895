using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Neural;

/// <summary>
/// A logarithm that also takes zero and negative load. A home's readings span three orders of magnitude, and on a linear
/// scale a network cannot tell standby from a fridge.
/// </summary>
/// <param name="knee">Below this share of the meter's mean size, the curve is a straight line.</param>
internal sealed class Compression(float knee)
{
    // No output expands to more than about ten thousand knees.
    public const float Bound = 10;

    private readonly float _atMeanSize = MathF.Asinh(1 / knee);

    /// <summary>Tells small loads apart. It brings load to about -4 to 3.</summary>
    public static Compression Fine { get; } = new(0.05f);

    /// <summary>Like a logarithm around the mean size, without blowing up what happens near zero.</summary>
    public static Compression Mild { get; } = new(0.3f);

    public float Knee => knee;

    public float AtMeanSize => _atMeanSize;

    /// <param name="scaled">Load as a multiple of its mean size.</param>
    public float Compress(float scaled) => MathF.Asinh(scaled / knee) - _atMeanSize;

    public void Compress(Span<float> scaled)
    {
        // The vectorised logarithm is several times faster than any asinh.
        Span<float> sizes = stackalloc float[scaled.Length];
        int whole = scaled.Vectors().Length;
        for (int i = 0; i < whole; i++)
        {
            Vector256<float> size = Vector256.Abs(scaled.Vectors()[i]) / knee;
            sizes.Vectors()[i] = size + Vector256.Sqrt((size * size) + Vector256<float>.One);
        }

        for (int i = whole * Vector256<float>.Count; i < scaled.Length; i++)
        {
            float size = Math.Abs(scaled[i]) / knee;
            sizes[i] = size + MathF.Sqrt((size * size) + 1);
        }

        TensorPrimitives.Log(sizes, sizes);
        TensorPrimitives.CopySign(sizes, scaled, scaled);
        TensorPrimitives.Subtract(scaled, _atMeanSize, scaled);
    }

    /// <summary>The inverse, and its slope.</summary>
    public (float Scaled, float Slope) Expand(float compressed)
    {
        float up = MathF.Exp(Math.Clamp(compressed + _atMeanSize, -Bound, Bound));
        return (knee / 2 * (up - (1 / up)), knee / 2 * (up + (1 / up)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector256<float> Scaled, Vector256<float> Slope) Expand(Vector256<float> compressed)
    {
        Vector256<float> up = VectorMath.Exp(
            Vector256.ClampNative(compressed + Vector256.Create(_atMeanSize), Vector256.Create(-Bound), Vector256.Create(Bound))
        );
        Vector256<float> down = Vector256<float>.One / up;
        return (knee / 2 * (up - down), knee / 2 * (up + down));
    }
}
