using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Customers;

/// <summary>What one segment's joiners are to be lent in a total. A partition cannot say how much that is, since all of them lend.</summary>
/// <param name="AnnualKwh">At each step, the annual use of those for which it is known.</param>
/// <param name="Unsized">How many others there are.</param>
/// <param name="Otherwise">What counts where there is no shape.</param>
public sealed record Loan(string Segment, Series AnnualKwh, Series Unsized, Series Otherwise)
{
    internal static Series Sum(IEnumerable<Loan> loans, SegmentShapes shapes) =>
        Series.Sum(loans.Select(loan => loan.Kwh(shapes)));

    private Series Kwh(SegmentShapes shapes) =>
        Otherwise.Map(
            (step, otherwise) =>
                shapes.KwhAt(step, new JoinerNeed(Segment, AnnualKwh[step]))
                    + (Unsized[step] * shapes.KwhAt(step, new JoinerNeed(Segment, null)))
                    is var lent
                && float.IsFinite(lent)
                    ? lent
                    : otherwise
        );
}

/// <summary>Makes <see cref="Loan"/>s from one joiner at a time.</summary>
internal sealed class LoanTally
{
    private readonly Dictionary<string, (SeriesSum AnnualKwh, SeriesSum Unsized, SeriesSum Otherwise)> _bySegment = [];

    /// <param name="chance">That it is a customer.</param>
    /// <param name="otherwise">It has a value at each step to lend.</param>
    public void Add(JoinerNeed joiner, float chance, Series otherwise)
    {
        if (!_bySegment.TryGetValue(joiner.Segment, out var sums))
        {
            _bySegment[joiner.Segment] = sums = (new(), new(), new());
        }

        sums.Otherwise.Add(otherwise);
        foreach (StepRange run in otherwise.Runs())
        {
            sums.AnnualKwh.Add(run, chance * (joiner.AnnualKwh ?? 0));
            sums.Unsized.Add(run, joiner.AnnualKwh is null ? chance : 0);
        }
    }

    public Loan[] Loans() =>
        [
            .. _bySegment.Select(each => new Loan(
                each.Key,
                each.Value.AnnualKwh.Total(),
                each.Value.Unsized.Total(),
                each.Value.Otherwise.Total()
            )),
        ];
}
