namespace LoadForecast.Forecasting.Contract;

/// <summary>A ready-made choice of entries to compare.</summary>
/// <param name="Horizon">Null if it suits any.</param>
public sealed record RunTemplate(string Id, string Name, string Summary, Horizon? Horizon, IReadOnlyList<TemplateEntry> Entries)
{
    /// <summary>Whether it repeats a paper's comparison, which is under the papers' conditions and ranked on single meters.</summary>
    public bool IsOfPaper { get; init; }
}

/// <param name="Settings">Each as <c>name=value</c>. One may give several values, with commas between, to sweep them.</param>
public sealed record TemplateEntry(string Model, params IReadOnlyList<string> Settings);
