using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Summaries;

/// <summary>What some readings add up to. Those of different times can be added in any order.</summary>
/// <param name="Size">The sum of the readings without their signs.</param>
public readonly record struct ReadingFigures(StepRange Steps, int Count, double Kwh, double Size, float Peak)
{
    /// <summary>Error codes count as readings, but not as energy.</summary>
    public static ReadingFigures Of(Series readings)
    {
        int count = readings.CountMeasured();
        (float lowest, float highest) = readings.Range();
        double kwh = Energy.KwhOf(readings);
        return new(
            new StepRange(readings.First, readings.End),
            count,
            kwh,
            lowest < 0 ? (double)readings.MeanSize() * count : kwh,
            count > 0 ? highest : 0
        );
    }

    public ReadingFigures Plus(ReadingFigures other) =>
        Count == 0 ? other
        : other.Count == 0 ? this
        : new(
            new StepRange(Math.Min(Steps.First, other.Steps.First), Math.Max(Steps.End, other.Steps.End)),
            Count + other.Count,
            Kwh + other.Kwh,
            Size + other.Size,
            Math.Max(Peak, other.Peak)
        );
}

/// <summary>A meter's whole history in a few numbers.</summary>
/// <param name="Sent">Its readings as they were sent.</param>
/// <param name="Cleaned">Those that are not held back.</param>
/// <param name="HeardUntil">As <see cref="Meter.HeardUntil"/>.</param>
public readonly record struct MeterFigures(ReadingFigures Sent, ReadingFigures Cleaned, int? HeardUntil)
{
    /// <summary>The share of intervals from its first reading to its last that have one.</summary>
    public double Completeness => Sent.Count == 0 ? 0 : (double)Sent.Count / (Sent.Steps.End - Sent.Steps.First);

    public static MeterFigures Of(Series sent, Meter cleaned) =>
        new(ReadingFigures.Of(sent), ReadingFigures.Of(cleaned.Load), cleaned.HeardUntil(int.MaxValue));

    public MeterFigures Plus(MeterFigures other) =>
        new(
            Sent.Plus(other.Sent),
            Cleaned.Plus(other.Cleaned),
            HeardUntil > other.HeardUntil ? HeardUntil : other.HeardUntil ?? HeardUntil
        );
}
