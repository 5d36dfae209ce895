using TorchSharp;
using TorchSharp.Modules;
using static LoadForecast.Models.Neural.Cpu.Adam;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>
/// Adam with decoupled weight decay on all parameters but the last. TorchSharp 0.107's own optimiser passes temporary
/// <see cref="Scalar"/>s to libtorch, and fails at random when a garbage collection frees one in the middle of the call.
/// Here every scalar is held until the step is over.
/// </summary>
internal sealed class TorchAdam(IReadOnlyList<Parameter> parameters) : IDisposable
{
    private readonly Tensor[] _means = [.. parameters.Select(parameter => zeros_like(parameter))];
    private readonly Tensor[] _squares = [.. parameters.Select(parameter => zeros_like(parameter))];
    private int _steps;

    public void Update(float rate, float decay)
    {
        _steps++;
        using DisposeScope scope = NewDisposeScope();
        using IDisposable noGradient = no_grad();
        using Scalar beta1 = Beta1;
        using Scalar beta2 = Beta2;
        using Scalar newMean = 1 - Beta1;
        using Scalar newSquare = 1 - Beta2;
        using Scalar epsilon = Epsilon;
        using Scalar one = 1f;
        using Scalar stride = -rate / (1 - MathF.Pow(Beta1, _steps));
        using Scalar unbias = 1 / (1 - MathF.Pow(Beta2, _steps));
        using Scalar kept = 1 - (rate * decay);
        foreach ((int i, Parameter parameter) in parameters.Index())
        {
            Tensor gradient = parameter.grad!;
            _means[i].mul_(beta1).add_(gradient, newMean);
            _squares[i].mul_(beta2).addcmul_(gradient, gradient, newSquare);
            Tensor spread = _squares[i].mul(unbias).sqrt_().add_(epsilon, one);
            parameter.mul_(i < parameters.Count - 1 ? kept : one).addcdiv_(_means[i], spread, stride);
        }
    }

    public void Dispose() => Array.ForEach([.. _means, .. _squares], tensor => tensor.Dispose());
}
