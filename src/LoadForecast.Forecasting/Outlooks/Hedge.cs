using LoadForecast.Core;

namespace LoadForecast.Forecasting.Outlooks;

public enum HedgeProduct
{
    /// <summary>Delivered in every hour.</summary>
    Base,

    /// <summary>Delivered in the peak hours.</summary>
    Peak,
}

/// <summary>A block of constant power that is already bought.</summary>
/// <param name="From">The first day of its first month.</param>
/// <param name="To">The first or the last day of its last month.</param>
/// <param name="Mw">Negative if it was sold.</param>
public sealed record Hedge(HedgeProduct Product, DateOnly From, DateOnly To, double Mw)
{
    /// <summary>The same up to its last month's last day.</summary>
    public Hedge Checked()
    {
        OutlookTerms.RequireWithin(Mw, -1_000_000, 1_000_000, "A block's power in MW");
        return Mw == 0 ? throw new InputException("A block of 0 MW covers nothing. Give its power, like 2.5.")
            : From.Day != 1 ? throw new InputException($"A block cannot start on {From:O}. Give the first day of a month.")
            : To.Day != 1 && To.Day != DateTime.DaysInMonth(To.Year, To.Month)
                ? throw new InputException($"A block runs for whole months, so it cannot end on {To:O}. Give its last month.")
            : To < From ? throw new InputException("A block cannot end before it starts. Give its first month first.")
            : From.Year < 1970 || To.Year > 2099 ? throw new InputException("A block must lie in the years from 1970 to 2099.")
            : this with { To = Month.Of(To).AddMonths(1).AddDays(-1) };
    }

    public string InWords()
    {
        string product = Product.ToString().ToLowerInvariant();
        string until = Month.Of(To) == From ? "" : $" to {To:yyyy-MM}";
        return $"{Mw:0.######} MW of {product} for {From:yyyy-MM}{until}";
    }
}

/// <summary>What is bought for a month, and what is still open. An open position is positive where more must be bought.</summary>
/// <param name="BaseMw">The sum of the base blocks. <paramref name="PeakMw"/> comes on top of it in the peak hours.</param>
/// <param name="CoverPercent">Of the expected energy. Null unless that is above zero.</param>
public sealed record HedgeCover(
    DateOnly FirstDay,
    double BaseMw,
    double PeakMw,
    double ExpectedKwh,
    double HedgedKwh,
    double? CoverPercent,
    Spread OpenKwh,
    Spread OpenPeakKwh,
    Spread OpenOffPeakKwh
)
{
    public static HedgeCover[] Of(Outlook outlook, IEnumerable<Hedge> hedges, string scenario = Scenario.Base) =>
        [
            .. outlook
                .By(PeriodKind.Month, scenario: scenario)
                .Select(month =>
                    Of(month, [.. hedges.Where(hedge => hedge.From <= month.FirstDay && month.FirstDay <= hedge.To)])
                ),
        ];

    // The blocks are the same on every path, so they only move the quantiles.
    private static HedgeCover Of(PeriodFigures month, Hedge[] hedges)
    {
        double Mw(HedgeProduct product) => Math.Round(hedges.Where(hedge => hedge.Product == product).Sum(hedge => hedge.Mw), 9);
        double baseMw = Mw(HedgeProduct.Base);
        double peakMw = Mw(HedgeProduct.Peak);
        double peak = 1000 * (baseMw + peakMw) * month.PeakHours;
        double offPeak = 1000 * baseMw * (month.Hours - month.PeakHours);
        return new HedgeCover(
            month.FirstDay,
            baseMw,
            peakMw,
            month.Kwh.Mean,
            Math.Round(peak + offPeak, 3),
            month.Kwh.Mean > 0 ? Math.Round(100 * (peak + offPeak) / month.Kwh.Mean, 1) : null,
            month.Kwh.Less(peak + offPeak),
            month.PeakKwh.Less(peak),
            month.OffPeakKwh.Less(offPeak)
        );
    }
}
