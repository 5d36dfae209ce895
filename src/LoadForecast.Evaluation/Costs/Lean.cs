using LoadForecast.Core.Market;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Analysis;
using NodaTime;

namespace LoadForecast.Evaluation.Costs;

/// <summary>The quantile that is cheapest to nominate for a day, by what being short and being long have cost before it.</summary>
/// <param name="Losses">The mean loss on a MWh bought too much, and on one bought too little.</param>
public sealed record Lean(ImbalancePrices Losses)
{
    public const int DaysJudged = 90;

    private const int FewestDays = 7;

    /// <summary>
    /// Its place in <see cref="QuantileLevels.All"/>. Null unless both sides lose: to lean towards a side that has gained, as one does
    /// under a single imbalance price, is a bet on prices and no longer a forecast.
    /// </summary>
    public int? Quantile => Losses is { Over: > 0, Under: > 0 } ? Losses.CheapestQuantile : null;

    /// <summary>Goes by the days that were over when the day was nominated. Null if they have under a week of prices.</summary>
    public static Lean? For(LocalDate day, Prices prices, LocalCalendar calendar)
    {
        int end = calendar.StartOf(day.PlusDays(-1));
        Series earlier = prices
            .DayAhead.Between(end - (DaysJudged * calendar.StepsPerDay), end)
            .Where(prices.ShortPrice)
            .Where(prices.LongPrice);
        return earlier.CountMeasured() < FewestDays * calendar.StepsPerDay
            ? null
            : new Lean(
                new ImbalancePrices(
                    Over: earlier.Map((step, price) => price - prices.LongPrice[step]).Mean(),
                    Under: earlier.Map((step, price) => prices.ShortPrice[step] - price).Mean()
                )
            );
    }

    /// <summary>What would have been nominated by following each day's advice.</summary>
    public static Series Followed(Series forecast, IReadOnlyList<Series> quantiles, Prices prices, LocalCalendar calendar)
    {
        Dictionary<LocalDate, int?> byDay = forecast
            .Measured()
            .Select(at => calendar[at.Step].Date)
            .Distinct()
            .ToDictionary(day => day, day => For(day, prices, calendar)?.Quantile);
        return forecast.Map(
            (step, kwh) => byDay.GetValueOrDefault(calendar[step].Date) is { } level ? quantiles[level][step] : kwh
        );
    }

    public override string ToString() =>
        $"Lately a MWh too little has lost {Losses.Under:N2} on average, and a MWh too much {Losses.Over:N2}. "
        + (
            Quantile is { } level
                ? $"That makes {QuantileLevels.Names[level]} the cheapest quantile to nominate."
                : "Leaning to one side would be a bet on prices, so nominate the forecast itself."
        );
}
