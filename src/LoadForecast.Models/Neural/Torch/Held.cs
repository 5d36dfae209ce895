using TorchSharp;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>Arithmetic that holds its scalars, because a temporary one may be freed while libtorch reads it.</summary>
internal static class Held
{
    public static Tensor Add(Tensor a, Tensor b)
    {
        using Scalar one = 1f;
        return a.add(b, one);
    }

    public static Tensor Add(Tensor values, float addend)
    {
        using Scalar held = addend;
        using Scalar one = 1f;
        return values.add(held, one);
    }

    public static Tensor Times(Tensor values, float factor)
    {
        using Scalar held = factor;
        return values.mul(held);
    }

    public static Tensor Within(Tensor values, float furthest)
    {
        using Scalar lowest = -furthest;
        using Scalar highest = furthest;
        return values.clamp(lowest, highest);
    }

    public static Tensor AtLeast(Tensor values, float lowest)
    {
        using Scalar held = lowest;
        return values.clamp_min(held);
    }

    /// <summary>As <see cref="Compression.Expand(float)"/>. Beyond the bound, the gradient there still leads back.</summary>
    public static Tensor Expand(Tensor compressed, Compression compression)
    {
        Tensor shifted = Add(compressed, compression.AtMeanSize);
        Tensor bounded = Add(Within(shifted.detach(), Compression.Bound), Add(shifted, shifted.detach().neg()));
        return Times(bounded.sinh(), compression.Knee);
    }

    public static Tensor IsAtLeast(Tensor values, float limit)
    {
        using Scalar held = limit;
        return values.ge(held).to_type(ScalarType.Float32);
    }
}
