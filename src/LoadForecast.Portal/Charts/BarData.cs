namespace LoadForecast.Portal.Charts;

/// <summary>What a <see cref="BarChart"/> draws: for each category, a bar of each series.</summary>
public sealed record BarData(string Unit, IReadOnlyList<string> Categories, IReadOnlyList<BarSeries> Series)
{
    public string? CategoryTitle { get; init; }

    /// <summary>Suits long category names.</summary>
    public bool IsHorizontal { get; init; }

    public bool IsStacked { get; init; }

    /// <summary>For a single series whose categories have colours of their own, such as models.</summary>
    public IReadOnlyList<string>? CategoryColours { get; init; }
}

/// <param name="Values">One for each category, with null for no bar.</param>
public sealed record BarSeries(string Name, string Colour, IReadOnlyList<float?> Values);
