using System.Collections.ObjectModel;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Readings;

/// <param name="Load">kWh per interval. Net load may be negative.</param>
public sealed record Meter(string Id, Series Load)
{
    /// <summary>The id under which the portfolio's own forecasts appear. No real meter may have it.</summary>
    public const string TotalId = "(total)";

    /// <summary>What the retailer knows of the customer, such as the tariff, by lower-case name.</summary>
    public IReadOnlyDictionary<string, string> Attributes
    {
        get;
        init => (field, Supply, AnnualKwh) = (value, Supply.In(value), MeterAttributes.AnnualKwhIn(value));
    } = ReadOnlyDictionary<string, string>.Empty;

    public Supply Supply { get; private init; } = Supply.Undated;

    /// <summary>What the customer is said to use in a year.</summary>
    public float? AnnualKwh { get; private init; }

    /// <summary>Whether its attributes make it a customer, even before any reading has come.</summary>
    public bool IsContracted => Supply.IsDated || AnnualKwh is not null;

    /// <summary>The weather at its location. Its <see cref="Dataset"/> finds it.</summary>
    public ISiteWeather? Weather { get; init; }

    /// <summary>The readings that <see cref="Plausibility"/> has taken out of its load, in order.</summary>
    public IReadOnlyList<Hold> Holds { get; init; } = [];

    /// <summary>Null unless its load is only the latest part of its readings.</summary>
    public EarlierReadings? Earlier { get; init; }

    /// <summary>Its load on the days that it is in supply.</summary>
    public Series SuppliedLoad(LocalCalendar calendar) => Supply.Of(Load, calendar);

    /// <summary>The stated annual use, or else what the last year of some of its readings gives. A few weeks know nothing of the other seasons.</summary>
    public float? AnnualKwhBy(Series known, LocalCalendar calendar)
    {
        int year = 365 * calendar.StepsPerDay;
        return AnnualKwh ?? (known.From(known.End - year).MeanSize() is > 0 and var mean ? mean * year : null);
    }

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
    public int? HeardUntil(int limit)
    {
        int? EndOf(Series readings) => readings.Before(limit) is { IsEmpty: false } known ? known.End : null;
        return Holds.Count == 0 ? EndOf(Load) : HeardParts().Max(EndOf);
    }

    public Meter Between(int first, int end) =>
        this with
        {
            Load = Load.Between(first, end),
            Earlier = Earlier?.From(first),
            Holds =
            [
                .. Holds
                    .Select(hold => hold with { Readings = hold.Readings.Between(first, end) })
                    .Where(hold => !hold.Readings.IsEmpty),
            ],
        };

    /// <summary>
    /// The meter with only its readings from a step on, and a note of the others. It always keeps its last week,
    /// by which it is known to have left and not to be a joiner.
    /// </summary>
    public Meter Since(int first, int stepsPerDay)
    {
        if (EarlierReadings.Of(this, first, stepsPerDay) is not { } earlier)
        {
            return this;
        }

        Meter rest = Between(first, int.MaxValue);
        int week = EarlierReadings.DaysKept * stepsPerDay;
        if (rest.Load.IsEmpty || rest.Load.End - week < first)
        {
            Series known = Series.Overlay([Earlier?.Last ?? default, Load]);
            rest = rest with { Load = known.From(known.End - week).Copy() };
        }

        return rest with
        {
            Earlier = earlier,
        };
    }

    /// <summary>The steps of all the readings that <see cref="HeardUntil"/> counts, and of the earlier ones, in no order.</summary>
    internal IEnumerable<StepRange> HeardRuns() => HeardParts().SelectMany(part => part.Runs()).Concat(Earlier?.Heard ?? []);

    private IEnumerable<Series> HeardParts() => Holds.Where(hold => !hold.IsMisdated).Select(hold => hold.Readings).Append(Load);
}
