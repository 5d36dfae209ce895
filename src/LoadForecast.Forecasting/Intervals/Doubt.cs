using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Intervals;

/// <summary>What the weather adds to a forecast's spread: standard deviations, as shares of the load's recent level.</summary>
/// <param name="OfForecast">Because the weather is only forecast, or not even that.</param>
/// <param name="OfExtreme">Because it is unlike any in training.</param>
internal readonly record struct Doubt(Series OfForecast, Series OfExtreme)
{
    public static Doubt Combined(IReadOnlyList<Doubt> doubts, Func<IEnumerable<Series>, Series> combine) =>
        new(combine(doubts.Select(doubt => doubt.OfForecast)), combine(doubts.Select(doubt => doubt.OfExtreme)));

    public (float OfForecast, float OfExtreme) At(int step) =>
        (OfForecast[step] > 0 ? OfForecast[step] : 0, OfExtreme[step] > 0 ? OfExtreme[step] : 0);
}
