using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Neural.Cpu;

/// <summary>Batches for one network on the kernel. A batch goes through in parts, so that its values stay in the cache until they are used again.</summary>
internal sealed class KernelBatches(KernelGraph network, int outputs, IExamples examples, Loss loss, int batch) : IBatches
{
    private const int RowsInPart = 66;

    private readonly Examples _rows = new(examples.Columns, Math.Min(RowsInPart, batch));
    private readonly float[] _gradient = new float[RowsInPart * outputs];
    private int[] _chosen = [];
    private double _sum;

    public void Plan(int[] chosen) => _chosen = chosen;

    public void Learn(int step)
    {
        for (int first = 0; first < batch; first += RowsInPart)
        {
            Examples rows = _rows with { Count = Math.Min(RowsInPart, batch - first) };
            examples.Read(_chosen.AsSpan((step * batch) + first, rows.Count), rows.Values);
            ReadOnlySpan<float> values = network.Forward(rows, drops: true);
            for (int i = 0; i < rows.Count; i++)
            {
                _sum += loss(values.Slice(i * outputs, outputs), rows[i], _gradient.AsSpan(i * outputs, outputs));
            }

            network.Backward(_gradient.AsSpan(0, values.Length), adds: first > 0);
        }
    }

    public double[] TakeLosses()
    {
        double sum = _sum;
        _sum = 0;
        return [sum];
    }

    public void Dispose() { }
}
