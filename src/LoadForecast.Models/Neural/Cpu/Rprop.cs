using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>
/// Resilient backpropagation (iRprop-). Each weight has a step of its own, which grows while its gradient keeps its sign.
/// When the sign turns, the step shrinks and the weight rests for once.
/// </summary>
internal sealed class Rprop(int count)
{
    public const float FirstStep = 0.001f;
    public const float Growth = 1.2f;
    public const float Shrinkage = 0.5f;
    public const float SmallestStep = 1e-6f;
    public const float LargestStep = 0.05f;

    private readonly Floats[] _steps = [.. Enumerable.Repeat(Vector256.Create(FirstStep), count / NetworkShape.Lanes)];
    private readonly Floats[] _lastSigns = new Floats[count / NetworkShape.Lanes];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(Span<Floats> weights, ReadOnlySpan<Floats> gradient)
    {
        for (int i = 0; i < weights.Length; i++)
        {
            Floats sign =
                (Vector256.GreaterThan(gradient[i], Floats.Zero) & Floats.One)
                - (Vector256.LessThan(gradient[i], Floats.Zero) & Floats.One);
            Floats kept = Vector256.GreaterThan(sign * _lastSigns[i], Floats.Zero);
            Floats turned = Vector256.LessThan(sign * _lastSigns[i], Floats.Zero);
            Floats factor = Vector256.ConditionalSelect(
                kept,
                Vector256.Create(Growth),
                Vector256.ConditionalSelect(turned, Vector256.Create(Shrinkage), Floats.One)
            );
            _steps[i] = Vector256.ClampNative(_steps[i] * factor, Vector256.Create(SmallestStep), Vector256.Create(LargestStep));
            _lastSigns[i] = Vector256.AndNot(sign, turned);
            weights[i] -= _lastSigns[i] * _steps[i];
        }
    }
}
