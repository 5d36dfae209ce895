using System.Buffers;
using System.Runtime.InteropServices;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>
/// Working memory that is kept from batch to batch. It starts on a cache line, so that no vector straddles two.
/// It is borrowed from a pool, because each meter's forecast needs some for a moment only.
/// </summary>
internal sealed class Scratch : IDisposable
{
    private const int CacheLine = 64;

    private float[] _memory = [];
    private MemoryHandle _pin;
    private int _start;
    private int _length;

    public Span<float> Values => _memory.AsSpan(_start, _length);

    /// <summary>Sets the length. The content is left over from earlier use.</summary>
    public Span<float> Resize(int length)
    {
        if (_start + length > _memory.Length)
        {
            Dispose();
            _memory = ArrayPool<float>.Shared.Rent(length + (CacheLine / sizeof(float)));
            _pin = _memory.AsMemory().Pin();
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

    public void Dispose()
    {
        _pin.Dispose();
        ArrayPool<float>.Shared.Return(_memory);
        _memory = [];
        _start = 0;
        _length = 0;
    }
}
