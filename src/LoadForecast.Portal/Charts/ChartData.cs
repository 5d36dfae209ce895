namespace LoadForecast.Portal.Charts;

/// <param name="Times">Local clock times, as milliseconds since 1970 on that clock. The browser's own time zone plays no part.</param>
public sealed record ChartData(string Unit, IReadOnlyList<long> Times, IReadOnlyList<ChartLine> Lines, ChartBand? Band = null);

/// <param name="Name">Plain text. The chart's script escapes it.</param>
/// <param name="Values">One for each time, with null for a gap.</param>
public sealed record ChartLine(string Name, string Colour, double Width, IReadOnlyList<float?> Values);

/// <summary>A shaded range behind the lines.</summary>
public sealed record ChartBand(string Name, string Colour, IReadOnlyList<float?> Lows, IReadOnlyList<float?> Highs);
