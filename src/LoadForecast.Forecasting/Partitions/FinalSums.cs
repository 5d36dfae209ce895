using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Forecasting.Partitions;

/// <summary>Some of a total's finished forecasts at one lead, added up.</summary>
/// <param name="Earliest">The steps at which its first two meters start.</param>
/// <param name="OfFirst">The quantiles of the first of those.</param>
public sealed record FinalSums(
    string Id,
    Series Values,
    Series FromCalendar,
    Series FromWeather,
    int[] Earliest,
    IReadOnlyList<Series> OfFirst
)
{
    internal static FinalSums Of(MeterForecast meter) =>
        meter.InTotal() is var counted && counted.IsEmpty
            ? new(meter.MeterId, counted, meter.FromCalendar, meter.FromWeather, [], [])
            : new(meter.MeterId, counted, meter.FromCalendar, meter.FromWeather, [counted.First], meter.Quantiles);

    internal static FinalSums Join(string id, IReadOnlyList<FinalSums> parts)
    {
        Series Add(Func<FinalSums, Series> row) => Series.Sum(parts.Select(row));
        return new FinalSums(
            id,
            Add(part => part.Values),
            Add(part => part.FromCalendar),
            Add(part => part.FromWeather),
            [.. parts.SelectMany(part => part.Earliest).Order().Take(2)],
            parts.Where(part => part.Earliest is not []).MinBy(part => part.Earliest[0])?.OfFirst ?? []
        );
    }

    /// <summary>Quantiles do not add up, because meters' errors partly cancel. Only a total of one meter can start from that meter's.</summary>
    internal MeterForecast AsForecast() =>
        new(Id, Values, [.. OfFirst.Select(row => Earliest is [_, var second] ? row.Before(second) : row)], [])
        {
            FromCalendar = FromCalendar,
            FromWeather = FromWeather,
        };
}
