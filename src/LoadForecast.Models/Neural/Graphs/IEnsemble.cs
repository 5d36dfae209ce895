using LoadForecast.Models.Features;

namespace LoadForecast.Models.Neural.Graphs;

/// <summary>Networks of one graph that train in step, each with its own weights and examples.</summary>
internal interface IEnsemble : IDisposable
{
    /// <param name="examples">Equally many for each member, member after member.</param>
    /// <param name="drops">Whether dropout is on.</param>
    /// <returns>A row as wide as the output node for each example. They last until the next call.</returns>
    ReadOnlySpan<float> Forward(Examples examples, bool drops);

    /// <summary>Takes the loss's gradient by the last outputs back to the weights.</summary>
    void Backward(ReadOnlySpan<float> outputGradient);

    /// <summary>A step of Adam along the last gradient. All but the last bias decay.</summary>
    void StepAdam(float rate, float decay);

    /// <summary>A step of Rprop along the last gradient.</summary>
    void StepRprop();

    float[] Weights(int member);

    float[] Gradient(int member);
}
