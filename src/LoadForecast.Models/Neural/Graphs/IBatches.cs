namespace LoadForecast.Models.Neural.Graphs;

/// <summary>Takes batches of a fit's examples through an ensemble and its loss, back to the gradient of the weights.</summary>
internal interface IBatches : IDisposable
{
    /// <param name="chosen">The examples of the next steps: step after step, and in each a batch for every member.</param>
    void Plan(int[] chosen);

    /// <summary>Leaves the ensemble with the gradient of one of those steps.</summary>
    void Learn(int step);

    /// <summary>Each member's summed loss since the last call.</summary>
    double[] TakeLosses();
}
