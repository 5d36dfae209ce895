using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>A loss in tensors, so that a training step need not leave its device.</summary>
internal interface ITorchLoss : IDisposable
{
    /// <summary>Both are members by examples by columns, and the result is members by examples.</summary>
    Tensor Of(Tensor outputs, Tensor rows);
}
