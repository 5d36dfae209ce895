using LoadForecast.Core.Customers;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Partitions;

// What the stages of a live forecast hand each other. Only a draft names meters, and it stays with its partition.

/// <summary>A partition's first look at its readings.</summary>
/// <param name="Supplies">Whether any of its meters is in supply during the span.</param>
public sealed record PartitionLook(Census Census, LocationSums[] Locations, bool Supplies);

/// <summary>All that a partition must know of the whole portfolio to forecast its meters.</summary>
/// <param name="Now">In ticks of the Unix epoch. A span whose first lead is over by then is forecast from what was known at the spec's issue time.</param>
public sealed record LiveFrame(int Start, long Now, Census Census, LocationState[] Locations);

/// <param name="Baselines">What <c>week-mean</c> gives for each meter.</param>
/// <param name="Models">The state that the models were left in.</param>
public sealed record LiveDraft(Draft Draft, IReadOnlyList<MeterForecast> Baselines, byte[] Models);

public sealed record LiveDraftSums(DraftSums Sums, PeerSums[] BaselinePeers);

public sealed record LiveBalance(IReadOnlyList<Balance> ByLead, SegmentShapes BaselineShapes);

/// <summary>What a partition's finished forecasts add to the totals, and to what is said of them.</summary>
/// <param name="Modelled">The locations at which a model made any forecast.</param>
public sealed record LiveSums(
    IReadOnlyList<FinalSums[]> ByLead,
    IReadOnlyDictionary<string, Series> Baselines,
    IReadOnlyDictionary<string, Series> Generation,
    IReadOnlyList<FallbackSummary> Fallbacks,
    CustomerCount Customers,
    IReadOnlyList<string> Modelled,
    IReadOnlyList<Suspicion> Held
);

/// <param name="Totals">The portfolio's, then any segments'.</param>
/// <param name="Held">The suspect readings of the last week, in a sentence. Null if there are none.</param>
/// <param name="UnseenWeather">As <see cref="ForecastWarnings.OfUnseenWeather"/>.</param>
public sealed record LiveTotals(
    IReadOnlyList<IssuedSeries> Totals,
    IReadOnlyList<FallbackSummary> Fallbacks,
    WeatherUse Weather,
    CustomerCount Customers,
    string? Held,
    string? UnseenWeather
);
