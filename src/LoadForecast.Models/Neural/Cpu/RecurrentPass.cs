using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>Runs one recurrent layer through time and back. All its buffers hold a row per step and sequence, step by step.</summary>
internal sealed class RecurrentPass(Cell cell, Layer layer, float[] weights) : IDisposable
{
    private readonly LinearPass _recurrent = new(layer.Recurrent, layer.Width, weights);
    private readonly Scratch _gates = new();
    private readonly Scratch _hidden = new();
    private readonly Scratch _cells = new();
    private readonly Scratch _hiddenGradient = new();
    private readonly Scratch _cellGradient = new();
    private int _steps;
    private int _stride;

    /// <summary>Before <see cref="Forward"/>, the weighted inputs. After <see cref="Backward"/>, the gradient by them.</summary>
    public Span<float> Gates => _gates.Values;

    public Span<float> Hidden => _hidden.Values;

    /// <summary>The memory cells after the last step, a row per sequence.</summary>
    public ReadOnlySpan<float> LastCells => _cells.Values[^_stride..];

    /// <summary>Sizes the buffers for a batch, and sets <see cref="Gates"/> to the bias for the caller to add the inputs to.</summary>
    public Span<float> Begin(int steps, int sequences)
    {
        _steps = steps;
        _stride = sequences * layer.Width;
        _hidden.Resize(steps * _stride);

        // The cells have one step more: zeros, before the first.
        _cells.Resize((steps + 1) * _stride)[.._stride].Clear();
        LinearPass.StartFromBias(_gates.Resize(steps * _stride * layer.Gates), layer.Bias.In(weights));
        return Gates;
    }

    public void Forward()
    {
        for (int step = 0; step < _steps; step++)
        {
            if (step > 0)
            {
                _recurrent.AddProduct(GatesAt(step), At(_hidden, step - 1));
            }

            if (cell == Cell.Lstm)
            {
                Cells.LstmForward(
                    GatesAt(step).Vectors(),
                    At(_cells, step).Vectors(),
                    At(_cells, step + 1).Vectors(),
                    At(_hidden, step).Vectors(),
                    layer.Width / NetworkShape.Lanes
                );
            }
            else
            {
                Cells.TanhForward(GatesAt(step).Vectors(), At(_hidden, step).Vectors());
            }
        }
    }

    /// <summary>Zeros, for the layer above to add the gradient by <see cref="Hidden"/> to.</summary>
    public Span<float> BeginBackward() => _hiddenGradient.Zeros(_steps * _stride);

    public void Backward(float[] gradient)
    {
        Span<float> cellGradient = _cellGradient.Zeros(_stride);
        _recurrent.Transpose();
        for (int step = _steps - 1; step >= 0; step--)
        {
            if (cell == Cell.Lstm)
            {
                Cells.LstmBackward(
                    GatesAt(step).Vectors(),
                    At(_cells, step).Vectors(),
                    At(_cells, step + 1).Vectors(),
                    At(_hiddenGradient, step).Vectors(),
                    cellGradient.Vectors(),
                    layer.Width / NetworkShape.Lanes
                );
            }
            else
            {
                Cells.TanhBackward(GatesAt(step).Vectors(), At(_hidden, step).Vectors(), At(_hiddenGradient, step).Vectors());
            }

            if (step > 0)
            {
                _recurrent.AddInputGradient(At(_hiddenGradient, step - 1), GatesAt(step));
            }
        }

        _recurrent.AddWeightGradient(gradient, Hidden, Gates[(_stride * layer.Gates)..]);
        LinearPass.AddBiasGradient(layer.Bias.In(gradient), Gates);
    }

    public void Dispose()
    {
        _gates.Dispose();
        _hidden.Dispose();
        _cells.Dispose();
        _hiddenGradient.Dispose();
        _cellGradient.Dispose();
    }

    private Span<float> At(Scratch buffer, int step) => buffer.Values.Slice(step * _stride, _stride);

    private Span<float> GatesAt(int step) => Gates.Slice(step * _stride * layer.Gates, _stride * layer.Gates);
}
