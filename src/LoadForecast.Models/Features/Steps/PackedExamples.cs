using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Features.Steps;

/// <summary>
/// Examples of steps to learn from, with their inputs in 16 bits and their <see cref="StepColumns"/> exact. They are most of a fit's
/// memory, so they lie outside the managed heap, which would keep one model's until well after the next has drawn its own.
/// </summary>
internal sealed unsafe class PackedExamples : IExamples, IDisposable
{
    private const int CacheLine = 64;

    private static readonly float Largest = (float)Half.MaxValue;

    private readonly int _inputs;
    private readonly int _rowBytes;
    private byte* _memory;

    public PackedExamples(int columns, int count)
    {
        Columns = columns;
        Count = count;
        _inputs = columns - StepColumns.Count;
        _rowBytes = sizeof(float) * (StepColumns.Count + ((_inputs + 1) / 2));
        _memory = (byte*)NativeMemory.AllocZeroed((nuint)count, (nuint)_rowBytes);
        GC.AddMemoryPressure(Pressure);
    }

    public int Columns { get; }

    public int Count { get; }

    private long Pressure => 1 + ((long)Count * _rowBytes);

    /// <summary>The <see cref="StepColumns"/> of an example, in place.</summary>
    public Span<float> this[int example] => new(RowOf(example), StepColumns.Count);

    public void Read(ReadOnlySpan<int> chosen, Span<float> rows)
    {
        foreach (int example in chosen)
        {
            Fetch(example);
        }

        for (int i = 0; i < chosen.Length; i++)
        {
            Span<float> row = rows.Slice(i * Columns, Columns);
            TensorPrimitives.ConvertToSingle(InputsOf(chosen[i]), row);
            this[chosen[i]].CopyTo(row[_inputs..]);
        }
    }

    /// <param name="fill">Fills a few blank examples, and is told how many came before them.</param>
    public void Write(int first, int count, Action<Examples, int> fill)
    {
        var some = new Examples(Columns, Math.Min(Examples.RowsInPart, count));
        for (int done = 0; done < count; done += some.Count)
        {
            some = some with { Count = Math.Min(some.Count, count - done) };
            Array.Clear(some.Values);
            fill(some, done);
            Pack(first + done, some);
        }
    }

    /// <param name="change">Changes a few examples in place.</param>
    public void Change(Action<Examples> change)
    {
        foreach ((int first, Examples some) in Examples.InParts(this))
        {
            change(some);
            Pack(first, some);
        }
    }

    public void Dispose()
    {
        if (_memory is not null)
        {
            NativeMemory.Free(_memory);
            _memory = null;
            GC.RemoveMemoryPressure(Pressure);
        }
    }

    private byte* RowOf(int example)
    {
        ObjectDisposedException.ThrowIf(_memory is null, this);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)example, (uint)Count);
        return _memory + ((long)example * _rowBytes);
    }

    private Span<Half> InputsOf(int example) => new(RowOf(example) + (sizeof(float) * StepColumns.Count), _inputs);

    // A batch is drawn from all over the memory, and would otherwise wait for each row in turn.
    private void Fetch(int example)
    {
        byte* row = RowOf(example);
        for (int at = 0; Sse.IsSupported && at < _rowBytes + CacheLine; at += CacheLine)
        {
            Sse.Prefetch0(row + at);
        }
    }

    private void Pack(int first, Examples some)
    {
        for (int i = 0; i < some.Count; i++)
        {
            Span<float> inputs = some[i][.._inputs];
            VectorMath.Bound(inputs, Largest);
            TensorPrimitives.ConvertToHalf(inputs, InputsOf(first + i));
            some[i][_inputs..].CopyTo(this[first + i]);
        }
    }
}
