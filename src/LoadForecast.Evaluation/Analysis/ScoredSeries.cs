using LoadForecast.Core.Readings;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>A meter or a total over the test period: what it read, and what the entry and <c>week-mean</c> forecast.</summary>
public sealed record ScoredSeries(string Id, Series Actual, Series Forecast, Series Baseline, IReadOnlyList<Series> Quantiles);
