namespace LoadForecast.Models.Neural;

/// <summary>A network in training, on one engine and one thread. Weights and gradients are laid out as <see cref="NetworkShape"/> says.</summary>
internal interface INetwork : IDisposable
{
    /// <summary>The outputs by scored step and sequence, in rows as wide as the output layer. They last until the next call.</summary>
    ReadOnlySpan<float> Forward(SequenceBatch batch);

    /// <summary>Takes the loss's gradient by the last outputs back to the weights.</summary>
    void Backward(ReadOnlySpan<float> outputGradient);

    /// <summary>
    /// One step of Adam along the last gradient, with decoupled weight decay. The output's bias is spared the decay,
    /// which would drag the forecasts' level and squeeze the quantiles together.
    /// </summary>
    void Update(float rate, float decay);

    ReadOnlySpan<float> ReadWeights();

    ReadOnlySpan<float> ReadGradient();

    void WriteWeights(ReadOnlySpan<float> weights);
}
