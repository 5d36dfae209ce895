using System.Collections.ObjectModel;
using LoadForecast.Core.Meteorology;

namespace LoadForecast.Core.Readings;

/// <param name="Load">kWh per interval. Net load may be negative.</param>
public sealed record Meter(string Id, Series Load)
{
    /// <summary>The id under which the portfolio's own forecasts appear. No real meter may have it.</summary>
    public const string TotalId = "(total)";

    /// <summary>A meter that is silent for longer, while others report, is taken to have left.</summary>
    public const int DaysUntilLeft = 28;

    /// <summary>What the retailer knows of the customer, such as the tariff, by lower-case name.</summary>
    public IReadOnlyDictionary<string, string> Attributes { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The weather at its location. Its <see cref="Dataset"/> finds it.</summary>
    public ISiteWeather? Weather { get; init; }

    /// <summary>How many of its readings <see cref="Quality.Cleaning"/> has taken out.</summary>
    public int Cleaned { get; init; }

    /// <summary>The names of the attributes that any of the meters has, in order.</summary>
    public static string[] AttributeNames(IEnumerable<Meter> meters) =>
        [.. meters.SelectMany(meter => meter.Attributes.Keys).Distinct().Order(StringComparer.Ordinal)];
}
