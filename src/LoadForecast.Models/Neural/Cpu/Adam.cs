using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LoadForecast.Models.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>Adam with its usual constants, and decoupled weight decay on the first <paramref name="decaying"/> weights.</summary>
internal sealed class Adam(int count, int decaying)
{
    public const float Beta1 = 0.9f;
    public const float Beta2 = 0.999f;
    public const float Epsilon = 1e-8f;

    private readonly Floats[] _mean = new Floats[count / NetworkShape.Lanes];
    private readonly Floats[] _square = new Floats[count / NetworkShape.Lanes];
    private int _steps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(Span<Floats> weights, ReadOnlySpan<Floats> gradient, float rate, float decay)
    {
        _steps++;
        float stride = rate / (1 - MathF.Pow(Beta1, _steps));
        float unbias = 1 / (1 - MathF.Pow(Beta2, _steps));
        float kept = 1 - (rate * decay);
        for (int i = 0; i < weights.Length; i++)
        {
            // The tiny addend keeps the squares of weights that get no gradient from becoming subnormal.
            Floats mean = _mean[i] = VectorMath.Flush((_mean[i] * Beta1) + (gradient[i] * (1 - Beta1)));
            Floats square = _square[i] =
                (_square[i] * Beta2) + (gradient[i] * gradient[i] * (1 - Beta2)) + Vector256.Create(1e-30f);
            weights[i] =
                (weights[i] * (i * NetworkShape.Lanes < decaying ? kept : 1))
                - (mean * stride / (Vector256.Sqrt(square * unbias) + Vector256.Create(Epsilon)));
        }
    }
}
