namespace LoadForecast.Models.Neural;

/// <summary>Input for a network: sequences of equal length, stored step by step. It is filled again for every batch.</summary>
/// <param name="scoredSteps">How many of the last steps give an output.</param>
/// <param name="lookups">How many categories are on at each step.</param>
internal sealed class SequenceBatch(int steps, int scoredSteps, int numbers, int lookups, int capacity)
{
    private readonly float[] _numbers = new float[steps * capacity * numbers];
    private readonly int[] _categories = new int[steps * capacity * lookups];

    public int Steps => steps;

    public int ScoredSteps => scoredSteps;

    public int Lookups => lookups;

    public int Capacity => capacity;

    /// <summary>The number of sequences. Set it before filling them.</summary>
    public int Count { get; set; }

    public Span<float> Numbers => _numbers.AsSpan(0, steps * Count * numbers);

    public Span<int> Categories => _categories.AsSpan(0, steps * Count * lookups);

    public Span<float> NumbersAt(int step, int sequence) => _numbers.AsSpan(((step * Count) + sequence) * numbers, numbers);

    public Span<int> CategoriesAt(int step, int sequence) => _categories.AsSpan(((step * Count) + sequence) * lookups, lookups);
}
