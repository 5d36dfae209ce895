namespace LoadForecast.Core.Readings;

/// <summary>A meter that has never exported is not forecast to. Every forecast, quantile and baseline takes its floor from here.</summary>
public readonly struct ZeroFloor(Series load)
{
    private readonly int _firstExport = FirstNegative(load);

    /// <summary>The least kWh that may be forecast from the readings before a cut-off.</summary>
    public float At(int cutoff) => _firstExport < cutoff ? float.NegativeInfinity : 0;

    private static int FirstNegative(Series load)
    {
        ReadOnlySpan<float> values = load.Values;
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < 0)
            {
                return load.First + i;
            }
        }

        return int.MaxValue;
    }
}
