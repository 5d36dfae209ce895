namespace LoadForecast.Forecasting.Contract;

/// <summary>A ready-made choice of entries to compare.</summary>
/// <param name="Horizon">Null if it suits both.</param>
public sealed record RunTemplate(string Id, string Name, string Summary, Horizon? Horizon, IReadOnlyList<TemplateEntry> Entries);

/// <param name="Settings">Each as <c>name=value</c>. One may give several values, with commas between, to sweep them.</param>
public sealed record TemplateEntry(string Model, params IReadOnlyList<string> Settings);
