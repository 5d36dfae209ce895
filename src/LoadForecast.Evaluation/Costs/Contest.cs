using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Analysis;

namespace LoadForecast.Evaluation.Costs;

public enum ContenderKind
{
    Own,
    WeekMean,
    Rival,
}

/// <param name="ByLead">Its forecasts of the total.</param>
public sealed record Contender(string Name, ContenderKind Kind, params IReadOnlyList<Series> ByLead);

/// <summary>How a contender did on a contest's intervals.</summary>
/// <param name="Cost">Of buying its first lead, in the intervals that have prices. Null if none has.</param>
/// <param name="CostPerMwh">For each MWh of the load in those intervals.</param>
public sealed record Placing(
    Contender Contender,
    double? Wape,
    double? Bias,
    DayBootstrap Errors,
    double? Cost,
    double? CostPerMwh
)
{
    public string Name => Contender.Name;

    public Advantage Over(Placing other) => Errors.AdvantageOver(other.Errors);

    public double? SavingAgainst(Placing? other) => other?.Cost - Cost;

    /// <summary>Which of the two is more accurate, and whether that may be chance.</summary>
    public string Against(Placing other)
    {
        (Placing better, Placing worse) = Errors.Rmse <= other.Errors.Rmse ? (this, other) : (other, this);
        Advantage lead = better.Over(worse);
        return $"{better.Name} has an RMSE {lead.Percent:0.0}% below that of {worse.Name}. {lead.Certainty}";
    }
}

/// <summary>Forecasts of one total, scored side by side on the intervals that all of them have.</summary>
/// <param name="Actual">The load in those intervals, at each lead.</param>
/// <param name="Placings">In the order that they were given.</param>
/// <param name="Absent">The rivals that have none of the others' intervals.</param>
/// <param name="Measured">How many intervals there would be without any rival.</param>
/// <param name="Priced">How many of the first lead's have prices.</param>
public sealed record Contest(
    IReadOnlyList<Series> Actual,
    IReadOnlyList<Placing> Placings,
    IReadOnlyList<string> Absent,
    int Measured,
    int Priced
)
{
    public int Intervals => Actual.Sum(lead => lead.CountMeasured());

    public Placing? WeekMean => Placings.FirstOrDefault(placing => placing.Contender.Kind == ContenderKind.WeekMean);

    /// <summary>The hardest to beat: the cheapest, or without prices the most accurate.</summary>
    public Placing? Rival =>
        Placings
            .Where(placing => placing.Contender.Kind == ContenderKind.Rival)
            .MinBy(placing => placing.Cost ?? placing.Errors.Rmse);

    public static Contest Of(
        LocalCalendar calendar,
        IReadOnlyList<Series> actual,
        IReadOnlyList<Contender> contenders,
        Prices prices
    )
    {
        static Series[] Shared(IReadOnlyList<Series> load, Contender contender) =>
            [.. load.Zip(contender.ByLead, (own, forecast) => own.Where(forecast))];
        static int Count(IEnumerable<Series> load) => load.Sum(lead => lead.CountMeasured());
        actual = contenders.Where(contender => contender.Kind != ContenderKind.Rival).Aggregate(actual, Shared);
        int measured = Count(actual);
        List<Contender> absent = [];
        foreach (
            Contender rival in contenders
                .Where(each => each.Kind == ContenderKind.Rival)
                .OrderByDescending(each => Count(Shared(actual, each)))
                .ToArray()
        )
        {
            Series[] shared = Shared(actual, rival);
            if (Count(shared) == 0)
            {
                absent.Add(rival);
            }
            else
            {
                actual = shared;
            }
        }

        Series priced = actual[0].Where(prices.Whole);
        return new Contest(
            actual,
            [.. contenders.Except(absent).Select(contender => Place(contender, calendar, actual, priced, prices))],
            [.. absent.Select(rival => rival.Name)],
            measured,
            priced.CountMeasured()
        );
    }

    /// <summary>What a reader must know of the intervals.</summary>
    public IEnumerable<string> Caveats()
    {
        if (Intervals < Measured)
        {
            yield return $"All are scored on the {Intervals:N0} of {Measured:N0} intervals for which every rival had issued a forecast in time.";
        }

        foreach (string name in Absent)
        {
            yield return $"{name} is left out, since it had issued nothing in time for these intervals.";
        }

        if (Priced > 0 && Actual[0].CountMeasured() is var all && Priced < all)
        {
            yield return $"Costs are of the {Priced:N0} of {all:N0} intervals that have day-ahead and imbalance prices.";
        }
    }

    private static Placing Place(
        Contender contender,
        LocalCalendar calendar,
        IReadOnlyList<Series> actual,
        Series priced,
        Prices prices
    )
    {
        static double? Ratio(double? part, double whole) => whole > 0 ? part / whole : null;
        (Series Actual, Series Forecast)[] leads = [.. actual.Zip(contender.ByLead)];
        double[] errors =
        [
            .. leads.SelectMany(lead => lead.Actual.Measured(), (lead, load) => (double)lead.Forecast[load.Step] - load.Value),
        ];
        double energy = actual.SelectMany(lead => lead.Measured()).Sum(load => Math.Abs((double)load.Value));
        double? cost = priced.IsEmpty
            ? null
            : priced.Measured().Sum(load => prices.CostOf(load.Step, load.Value, contender.ByLead[0][load.Step]));
        return new Placing(
            contender,
            100 * Ratio(errors.Sum(Math.Abs), energy),
            100 * Ratio(errors.Sum(), energy),
            DayBootstrap.Of(calendar, [leads]),
            cost,
            Ratio(cost, priced.Measured().Sum(load => Math.Abs((double)load.Value)) / 1000)
        );
    }
}
