using System.Runtime.CompilerServices;
using static LoadForecast.Models.Numerics.VectorMath;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>
/// One time step of a layer for a whole batch, fused into a single pass. <c>gates</c> comes in as weighted sums, is left holding
/// the activations for the way back, and there ends as the gradient by the sums. <c>width</c> counts vectors per gate.
/// </summary>
internal static class Cells
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LstmForward(
        Span<Floats> gates,
        ReadOnlySpan<Floats> cellBefore,
        Span<Floats> cell,
        Span<Floats> hidden,
        int width
    )
    {
        for (int at = 0; at < cell.Length; gates = gates[(4 * width)..])
        {
            for (int unit = 0; unit < width; unit++, at++)
            {
                Floats input = gates[unit] = Sigmoid(gates[unit]);
                Floats forget = gates[width + unit] = Sigmoid(gates[width + unit]);
                Floats candidate = gates[(2 * width) + unit] = Tanh(gates[(2 * width) + unit]);
                hidden[at] = gates[(3 * width) + unit] = Sigmoid(gates[(3 * width) + unit]);
                cell[at] = (forget * cellBefore[at]) + (input * candidate);
            }
        }

        // A loop of its own keeps the chain of dependent operations short, so the processor overlaps more of them.
        for (int at = 0; at < cell.Length; at++)
        {
            hidden[at] *= Tanh(cell[at]);
        }
    }

    /// <param name="cellGradient">Comes from the next step, and goes on to the previous one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LstmBackward(
        Span<Floats> gates,
        ReadOnlySpan<Floats> cellBefore,
        ReadOnlySpan<Floats> cell,
        ReadOnlySpan<Floats> hiddenGradient,
        Span<Floats> cellGradient,
        int width
    )
    {
        for (int at = 0; at < cell.Length; gates = gates[(4 * width)..])
        {
            for (int unit = 0; unit < width; unit++, at++)
            {
                Floats input = gates[unit];
                Floats forget = gates[width + unit];
                Floats candidate = gates[(2 * width) + unit];
                Floats output = gates[(3 * width) + unit];
                Floats squashed = Tanh(cell[at]);
                Floats byHidden = Flush(hiddenGradient[at]);
                Floats byCell = Flush(cellGradient[at] + (byHidden * output * (Floats.One - (squashed * squashed))));
                gates[unit] = byCell * candidate * input * (Floats.One - input);
                gates[width + unit] = byCell * cellBefore[at] * forget * (Floats.One - forget);
                gates[(2 * width) + unit] = byCell * input * (Floats.One - (candidate * candidate));
                gates[(3 * width) + unit] = byHidden * squashed * output * (Floats.One - output);
                cellGradient[at] = byCell * forget;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void TanhForward(ReadOnlySpan<Floats> sums, Span<Floats> hidden)
    {
        for (int at = 0; at < hidden.Length; at++)
        {
            hidden[at] = Tanh(sums[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void TanhBackward(Span<Floats> sums, ReadOnlySpan<Floats> hidden, ReadOnlySpan<Floats> hiddenGradient)
    {
        for (int at = 0; at < hidden.Length; at++)
        {
            sums[at] = Flush(hiddenGradient[at]) * (Floats.One - (hidden[at] * hidden[at]));
        }
    }
}
