namespace LoadForecast.Core.Modelling;

/// <summary>A forecast of the steps from <paramref name="Start"/> up to <paramref name="End"/>, made from readings before <paramref name="Cutoff"/>.</summary>
public readonly record struct Origin(int Start, int End, int Cutoff)
{
    public int Length => End - Start;
}
