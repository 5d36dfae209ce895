using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Costs;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Portfolios;

namespace LoadForecast.Platform.Market;

/// <summary>What forecasts of the total were worth: their errors and costs, beside the rivals' and <c>week-mean</c>'s.</summary>
/// <param name="Own">The placing that the findings are about.</param>
public sealed record Worth(
    Contest Contest,
    Placing Own,
    string? Currency,
    IReadOnlyList<BlendOffer> Blends,
    IReadOnlyList<string> Caveats
)
{
    /// <summary>The advice for the next day to nominate. Null without a week of prices.</summary>
    public Lean? Lean { get; init; }

    /// <summary>What it would have saved to follow each day's advice. Null if none was to lean.</summary>
    public double? SavedByLeaning { get; init; }

    /// <summary>The cheapest first, or without prices the most accurate.</summary>
    public IEnumerable<Placing> Ranked => Contest.Placings.OrderBy(placing => placing.Cost ?? placing.Errors.Rmse);

    /// <summary>Which quantile to nominate, and what such advice has been worth.</summary>
    public string? Advice
    {
        get
        {
            if (Lean is null || SavedByLeaning is not { } saved)
            {
                return Lean?.ToString();
            }

            string outcome = saved < 0 ? "lost" : "saved";
            string currency = Currency is null ? "" : $" {Currency}";
            return $"{Lean} Following each day's advice would have {outcome} {Math.Abs(saved):N2}{currency}.";
        }
    }

    public IEnumerable<string> Findings =>
        Contest.Placings.Where(placing => placing.Contender.Kind == ContenderKind.Rival).Select(Own.Against);

    /// <param name="model">The model's own forecast, which a blend or a quantile would replace.</param>
    internal static Worth Of(
        Contest contest,
        string own,
        MeterForecast model,
        Prices prices,
        LocalCalendar calendar,
        Portfolio portfolio,
        IEnumerable<string> caveats
    )
    {
        Series actual = contest.Actual[0];
        Series priced = contest.Actual[0].Where(prices.Whole);
        Series leaning = Lean.Followed(model.Values.Where(priced), model.Quantiles, prices, calendar);
        (int Step, float Kwh)[] leant = [.. leaning.Measured().Where(each => each.Value != model.Values[each.Step])];
        return new Worth(
            contest,
            contest.Placings.First(placing => placing.Name == own),
            portfolio.ReadMarket().Currency,
            [
                .. contest
                    .Placings.Where(placing => placing.Contender.Kind == ContenderKind.Rival)
                    .Select(rival => BlendOffer.Of(rival.Name, rival.Contender.ByLead[0], model.Values, actual, calendar))
                    .OfType<BlendOffer>(),
            ],
            [.. contest.Caveats(), .. caveats]
        )
        {
            Lean = actual.IsEmpty ? null : Lean.For(calendar[actual.End - 1].Date.PlusDays(2), prices, calendar),
            SavedByLeaning = leant is []
                ? null
                : leant.Sum(each =>
                    prices.CostOf(each.Step, actual[each.Step], model.Values[each.Step])
                    - prices.CostOf(each.Step, actual[each.Step], each.Kwh)
                ),
        };
    }

    public Table ToTable() =>
        new(
            "Worth",
            [
                "forecast",
                "wape",
                "bias",
                "rmse",
                "cost",
                "cost_per_mwh",
                "saving_against_week_mean",
                "saving_against_rival",
                "rival",
                "currency",
                "intervals",
            ],
            Ranked.Select(placing =>
                (object?[])
                    [
                        placing.Name,
                        placing.Wape,
                        placing.Bias,
                        placing.Errors.Rmse,
                        placing.Cost,
                        placing.CostPerMwh,
                        placing.SavingAgainst(Contest.WeekMean),
                        placing.SavingAgainst(Contest.Rival),
                        Contest.Rival?.Name,
                        Currency,
                        Contest.Intervals,
                    ]
            )
        );
}
