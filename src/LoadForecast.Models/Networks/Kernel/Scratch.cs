using System.Runtime.InteropServices;

namespace LoadForecast.Models.Networks.Kernel;

/// <summary>Working memory that is kept from batch to batch. It starts on a cache line, so that no vector straddles two.</summary>
internal sealed class Scratch
{
    private const int CacheLine = 64;

    private float[] _memory = [];
    private int _start,
        _length;

    public Span<float> Values => _memory.AsSpan(_start, _length);

    /// <summary>Sets the length. The content is left over from earlier use.</summary>
    public Span<float> Resize(int length)
    {
        if (_start + length > _memory.Length)
        {
            _memory = GC.AllocateUninitializedArray<float>(length + (CacheLine / sizeof(float)), pinned: true);
            _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) & (CacheLine - 1)) / sizeof(float);
        }

        _length = length;
        return Values;
    }

    public Span<float> Zeros(int length)
    {
        Resize(length).Clear();
        return Values;
    }
}
