namespace LoadForecast.Models.Features;

/// <summary>Rows of numbers to learn from, however they are kept.</summary>
internal interface IExamples
{
    int Columns { get; }

    int Count { get; }

    /// <summary>Writes the chosen examples one after another.</summary>
    void Read(ReadOnlySpan<int> chosen, Span<float> rows);
}
