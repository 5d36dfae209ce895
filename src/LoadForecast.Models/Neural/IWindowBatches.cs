namespace LoadForecast.Models.Neural;

/// <summary>Takes batches of windows through a network and its loss.</summary>
internal interface IWindowBatches : IDisposable
{
    /// <param name="afterBatch">If given, each batch goes back to the gradient, and this is then told whether it was the last.</param>
    LossSum Pass(ReadOnlySpan<Window> windows, int batchSize, Action<bool>? afterBatch);
}
