using System.Collections.ObjectModel;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;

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

    /// <summary>The readings that <see cref="Plausibility"/> has taken out of its load, in order.</summary>
    public IReadOnlyList<Hold> Holds { get; init; } = [];

    /// <summary>The names of the attributes that any of the meters has, in order.</summary>
    public static string[] AttributeNames(IEnumerable<Meter> meters) =>
        [.. meters.SelectMany(meter => meter.Attributes.Keys).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The meter with the held readings back in its load that had proved real by a cut-off.</summary>
    public Meter KnownAt(int cutoff) =>
        Holds.Any(hold => hold.ReleasedAt <= cutoff)
            ? this with
            {
                Load = Series.Overlay(Holds.Where(hold => hold.ReleasedAt <= cutoff).Select(hold => hold.Readings).Append(Load)),
                Holds = [.. Holds.Where(hold => !(hold.ReleasedAt <= cutoff))],
            }
            : this;

    /// <summary>For scores and rankings, which may know what has proved real since.</summary>
    public Meter InHindsight() => KnownAt(int.MaxValue);

    /// <summary>
    /// The step after the last reading before a limit, be it held back or not, unless it is misdated. Null if there is none.
    /// A meter whose readings are held back is still there, and has neither stopped nor left.
    /// </summary>
    public int? HeardUntil(int limit) =>
        Holds
            .Where(hold => !hold.IsMisdated)
            .Select(hold => hold.Readings)
            .Append(Load)
            .Max(readings => readings.Before(limit) is { IsEmpty: false } known ? known.End : (int?)null);

    public Meter Between(int first, int end) =>
        this with
        {
            Load = Load.Between(first, end),
            Holds =
            [
                .. Holds
                    .Select(hold => hold with { Readings = hold.Readings.Between(first, end) })
                    .Where(hold => !hold.Readings.IsEmpty),
            ],
        };
}
