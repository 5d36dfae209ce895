using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Market;

/// <summary>What a MWh costs in each interval. Any price may be negative.</summary>
/// <param name="ShortPrice">Paid for what is used beyond the nomination.</param>
/// <param name="LongPrice">Received for what was nominated and not used. With a single imbalance price, it is the short price.</param>
public sealed record Prices(TimeGrid Grid, Series DayAhead, Series ShortPrice, Series LongPrice)
{
    /// <summary>The day-ahead price of the intervals that have all three.</summary>
    public Series Whole => DayAhead.Where(ShortPrice).Where(LongPrice);

    /// <summary>Each file's prices extend and revise those before it, one kind of price at a time.</summary>
    public static Prices Join(IEnumerable<Prices> files, TimeGrid grid)
    {
        Prices[] all = [.. files];
        Series Latest(Func<Prices, Series> price) => Series.Overlay(all.Select(file => price(file).MeanOn(file.Grid, grid)));
        return new Prices(grid, Latest(file => file.DayAhead), Latest(file => file.ShortPrice), Latest(file => file.LongPrice));
    }

    /// <summary>What an interval costs beyond having bought exactly its load a day ahead. It needs all three prices.</summary>
    public double CostOf(int step, double actualKwh, double boughtKwh)
    {
        double shortMwh = (actualKwh - boughtKwh) / 1000;
        return shortMwh * ((double)(shortMwh > 0 ? ShortPrice[step] : LongPrice[step]) - DayAhead[step]);
    }
}
