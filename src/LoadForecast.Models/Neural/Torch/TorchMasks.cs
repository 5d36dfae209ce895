using static TorchSharp.torch;

namespace LoadForecast.Models.Neural.Torch;

/// <summary>
/// Dropout masks, as stretches of one store of random numbers that stays on the device. So a seed gives the same masks on every
/// device, and none has to be sent there.
/// </summary>
internal sealed class TorchMasks(int seed, Device device) : IDisposable
{
    private const int Starts = 1 << 20;

    private readonly Random _random = new(seed);
    private Tensor? _store;

    /// <summary>Zero at the rate, and elsewhere what keeps the mean.</summary>
    public Tensor Draw(long[] shape, float rate)
    {
        int length = (int)shape.Aggregate((a, b) => a * b);
        if (_store is null || _store.shape[0] < Starts + length)
        {
            _store?.Dispose();
            float[] numbers = [.. Enumerable.Range(0, Starts + length).Select(_ => _random.NextSingle())];
            _store = tensor(numbers, [numbers.Length], device: device).DetachFromDisposeScope();
        }

        return Held.Times(Held.IsAtLeast(_store.narrow(0, _random.Next(Starts), length), rate), 1 / (1 - rate)).reshape(shape);
    }

    public void Dispose() => _store?.Dispose();
}
