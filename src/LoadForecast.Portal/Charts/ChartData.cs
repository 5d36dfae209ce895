using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Portal.Charts;

/// <summary>What a <see cref="TimeChart"/> draws. In all charts, names and labels are plain text and colours are CSS.</summary>
/// <param name="Times">Local clock times, from <see cref="TimeOf"/>. The browser's own time zone plays no part.</param>
public sealed record ChartData(string Unit, IReadOnlyList<long> Times, IReadOnlyList<ChartLine> Lines, ChartBand? Band = null)
{
    /// <summary>A week of five-minute readings is still drawn whole.</summary>
    public const int MostTimes = 2016;

    /// <summary>A narrower range, drawn over <see cref="Band"/>.</summary>
    public ChartBand? InnerBand { get; init; }

    /// <summary>The unit of the lines that are <see cref="ChartLine.OnSecondAxis"/>.</summary>
    public string? SecondUnit { get; init; }

    /// <summary>Whether each time stands for a whole day, so that tooltips leave the clock out.</summary>
    public bool IsDaily { get; init; }

    /// <summary>Milliseconds since 1970 on the local clock.</summary>
    public static long TimeOf(LocalDateTime clock) => clock.InUtc().ToInstant().ToUnixTimeMilliseconds();

    public static float?[] ValuesOf(Series series, IEnumerable<int> steps) => [.. steps.Select(step => OrGap(series[step]))];

    /// <summary>JSON has no NaN.</summary>
    public static float? OrGap(double value) => double.IsFinite(value) ? (float)value : null;

    /// <summary>
    /// The window's part, thinned to <see cref="MostTimes"/>. Each stretch keeps every line's highest and lowest point,
    /// so all that is drawn is a true value at its true time, and no peak is lost.
    /// </summary>
    public ChartData Within(TimeWindow? window)
    {
        int[] kept = [.. Enumerable.Range(0, Times.Count).Where(index => window?.Contains(Times[index]) != false)];
        if (kept.Length > MostTimes)
        {
            IReadOnlyList<float?>[] layers =
            [
                .. Lines.Select(line => line.Values),
                .. new[] { Band?.Lows, Band?.Highs }.OfType<IReadOnlyList<float?>>(),
            ];
            kept = Thinning.Extremes(kept, layers, MostTimes);
        }

        T[] Kept<T>(IReadOnlyList<T> values) => [.. kept.Select(index => values[index])];
        ChartBand? KeptOf(ChartBand? band) =>
            band is null ? null : band with { Lows = Kept(band.Lows), Highs = Kept(band.Highs) };
        return this with
        {
            Times = Kept(Times),
            Lines = [.. Lines.Select(line => line with { Values = Kept(line.Values) })],
            Band = KeptOf(Band),
            InnerBand = KeptOf(InnerBand),
        };
    }
}

/// <param name="Values">One for each time, with null for a gap.</param>
public sealed record ChartLine(string Name, string Colour, double Width, IReadOnlyList<float?> Values)
{
    public bool IsDashed { get; init; }

    public bool OnSecondAxis { get; init; }
}

/// <summary>A shaded range behind the lines.</summary>
public sealed record ChartBand(string Name, string Colour, IReadOnlyList<float?> Lows, IReadOnlyList<float?> Highs);
