namespace LoadForecast.Forecasting.Views;

/// <summary>A forecast of the steps from <paramref name="Start"/> up to <paramref name="End"/>, made from readings before <paramref name="Cutoff"/>.</summary>
public readonly record struct Origin(int Start, int End, int Cutoff)
{
    public int Length => End - Start;

    /// <summary>By how many steps the cut-off was moved back because most meters' readings had not arrived.</summary>
    public int Late { get; init; }

    /// <summary>The cut-off that readings on time would have given.</summary>
    public int DueCutoff => Cutoff + Late;
}
