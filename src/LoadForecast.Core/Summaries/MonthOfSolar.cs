namespace LoadForecast.Core.Summaries;

/// <summary>The customers that had solar panels at the end of a month, and the rated power of them all.</summary>
/// <param name="Month">Its first day.</param>
public sealed record MonthOfSolar(DateOnly Month, int Meters, double Kw);
