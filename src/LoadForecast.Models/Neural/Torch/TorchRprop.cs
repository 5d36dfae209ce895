using TorchSharp;
using TorchSharp.Modules;
using static LoadForecast.Models.Neural.Cpu.Rprop;
using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>The kernel's Rprop on tensors. It holds its scalars for the reason that <see cref="TorchAdam"/> does.</summary>
internal sealed class TorchRprop(IReadOnlyList<Parameter> parameters) : IDisposable
{
    private readonly Tensor[] _steps = [.. parameters.Select(FirstSteps)];
    private readonly Tensor[] _lastSigns = [.. parameters.Select(parameter => zeros_like(parameter))];

    public void Update()
    {
        using DisposeScope scope = NewDisposeScope();
        using IDisposable noGradient = no_grad();
        using Scalar zero = 0f;
        using Scalar minusOne = -1f;
        using Scalar growth = Growth;
        using Scalar shrinkage = Shrinkage;
        using Scalar smallest = SmallestStep;
        using Scalar largest = LargestStep;
        foreach ((int i, Parameter parameter) in parameters.Index())
        {
            Tensor sign = parameter.grad!.sign();
            Tensor agreement = sign.mul(_lastSigns[i]);
            Tensor turned = agreement.lt(zero);
            _steps[i]
                .mul_(ones_like(sign).masked_fill_(agreement.gt(zero), growth).masked_fill_(turned, shrinkage))
                .clamp_(smallest, largest);
            _lastSigns[i].copy_(sign.masked_fill_(turned, zero));
            parameter.addcmul_(_lastSigns[i], _steps[i], minusOne);
        }
    }

    public void Dispose() => Array.ForEach([.. _steps, .. _lastSigns], tensor => tensor.Dispose());

    private static Tensor FirstSteps(Parameter parameter)
    {
        using Scalar first = FirstStep;
        return empty_like(parameter).fill_(first);
    }
}
