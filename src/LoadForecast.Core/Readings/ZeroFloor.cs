namespace LoadForecast.Core.Readings;

/// <summary>A meter that has never exported is not forecast to. Every forecast, quantile and baseline takes its floor from here.</summary>
public readonly struct ZeroFloor
{
    private readonly int _firstExport;

    public ZeroFloor(Series load) =>
        _firstExport = load.Values.IndexOfNegative() is >= 0 and var at ? load.First + at : int.MaxValue;

    public ZeroFloor(Meter meter)
        : this(meter.Load) => _firstExport = Math.Min(_firstExport, meter.Earlier?.LastExport ?? int.MaxValue);

    /// <summary>The least kWh that may be forecast from the readings before a cut-off.</summary>
    public float At(int cutoff) => _firstExport < cutoff ? float.NegativeInfinity : 0;
}
