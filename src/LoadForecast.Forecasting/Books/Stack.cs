using LoadForecast.Core.Quality;

namespace LoadForecast.Forecasting.Books;

internal static class Stack
{
    /// <summary>At each step of a span, the sum of the weights whose steps cover it.</summary>
    public static float[] Of(StepRange span, IEnumerable<(StepRange Steps, double Weight)> layers)
    {
        var changes = new (double Weight, int Layers)[span.End - span.First + 1];
        foreach ((StepRange steps, double weight) in layers.Where(layer => layer.Steps.Overlaps(span)))
        {
            int first = Math.Max(steps.First, span.First) - span.First;
            int end = Math.Min(steps.End, span.End) - span.First;
            changes[first] = (changes[first].Weight + weight, changes[first].Layers + 1);
            changes[end] = (changes[end].Weight - weight, changes[end].Layers - 1);
        }

        // Layers are counted so that rounding leaves nothing where there is none.
        double sum = 0;
        int open = 0;
        return
        [
            .. changes[..^1].Select(change => (float)(sum = (open += change.Layers) > 0 ? Math.Max(sum + change.Weight, 0) : 0)),
        ];
    }
}
