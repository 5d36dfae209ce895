namespace LoadForecast.Models.Neural;

/// <summary>Batches that are filled and scored in main memory, for either engine.</summary>
internal sealed class HostWindows(
    Objective objective,
    TrainingSet data,
    INetwork network,
    SequenceBatch batch,
    CancellationToken cancellation
) : IWindowBatches
{
    private readonly Actual[] _actuals = new Actual[batch.Capacity * batch.ScoredSteps];
    private readonly float[] _gradient = new float[batch.Capacity * batch.ScoredSteps * NetworkShape.Lanes];

    public LossSum Pass(ReadOnlySpan<Window> windows, int batchSize, Action<bool>? afterBatch)
    {
        LossSum sum = default;
        for (int at = 0; at < windows.Length; at += batchSize)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(batchSize, windows.Length - at);
            Span<Actual> actuals = _actuals.AsSpan(0, count * batch.ScoredSteps);
            data.Fill(windows.Slice(at, count), batch, actuals);
            ReadOnlySpan<float> outputs = network.Forward(batch);
            Span<float> gradient = _gradient.AsSpan(0, outputs.Length);
            sum += objective.Evaluate(outputs, actuals, gradient);
            if (afterBatch is not null)
            {
                network.Backward(gradient);
                afterBatch(at + count == windows.Length);
            }
        }

        return sum;
    }

    public void Dispose() { }
}
