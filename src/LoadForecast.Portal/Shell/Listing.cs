namespace LoadForecast.Portal.Shell;

/// <summary>Reads the rows that have scrolled into view.</summary>
public delegate Task<IReadOnlyList<T>> ReadSlice<T>(int skipped, int most, CancellationToken cancellation);

/// <summary>The rows of a <see cref="LongTable{T}"/>. A page makes a new one each time that it loads.</summary>
/// <param name="Query">What was asked for. While it stays equal, the table keeps its place.</param>
public sealed record Listing<T>(object Query, int Count, ReadSlice<T> Read);
