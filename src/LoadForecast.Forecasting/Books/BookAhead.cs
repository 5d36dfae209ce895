using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Paths;

namespace LoadForecast.Forecasting.Books;

/// <summary>What is expected of a segment's customers beyond their contracts.</summary>
/// <param name="Segment">Null for all that have no plan of their own.</param>
/// <param name="RenewalPercent">The chance that a contract is renewed for a year when it ends.</param>
/// <param name="GrowthPercent">By how much new customers enlarge the segment in a year. It may be negative.</param>
public sealed record SegmentPlan(string? Segment = null, double RenewalPercent = 0, double GrowthPercent = 0)
{
    /// <summary>The one among some that holds for a segment.</summary>
    public static SegmentPlan For(string? segment, IReadOnlyList<SegmentPlan> plans) =>
        plans.FirstOrDefault(plan => plan.Segment == segment) ?? plans.FirstOrDefault(plan => plan.Segment is null) ?? new();

    public string InWords() =>
        $"{Segment ?? "By default"}: {RenewalPercent:0.##}% renew, and growth is {GrowthPercent:0.##}% a year";
}

/// <summary>The size of a segment at each step of a span.</summary>
/// <param name="Contracted">Without renewal and growth.</param>
/// <param name="Doubt">The standard deviation that comes of not knowing who will renew, or who of the silent has left.</param>
/// <param name="Customers">How many are expected.</param>
internal sealed record BookAhead(float[] Size, float[] Contracted, float[] Doubt, float[] Customers)
{
    /// <param name="now">Contracts that ended before this step are over, and growth counts from it.</param>
    public static BookAhead Of(BookSegment segment, SegmentPlan plan, StepRange span, int now, LocalCalendar calendar)
    {
        (StepRange Steps, double Size, double Chance, bool IsRenewal)[] terms =
        [
            .. segment.Customers.SelectMany(customer =>
                customer
                    .Meter.Supply.Steps(span, calendar)
                    .Select(steps => (steps, customer.Size, (double)customer.Chance, false))
                    .Concat(
                        Renewals(customer, span, now, calendar)
                            .Select(
                                (steps, before) => (steps, customer.Size, Math.Pow(plan.RenewalPercent / 100, before + 1), true)
                            )
                    )
            ),
        ];
        float[] Grown(float[] values) =>
            [
                .. values.Select(
                    (value, at) =>
                        value
                        * (float)
                            Math.Pow(
                                1 + (plan.GrowthPercent / 100),
                                (span.First + at - now) / (Lenders.DaysPerYear * calendar.StepsPerDay)
                            )
                ),
            ];

        return new BookAhead(
            Grown(Stack.Of(span, terms.Select(term => (term.Steps, term.Size * term.Chance)))),
            Stack.Of(span, terms.Where(term => !term.IsRenewal).Select(term => (term.Steps, term.Size * term.Chance))),
            Grown([
                .. Stack
                    .Of(span, terms.Select(term => (term.Steps, term.Size * term.Size * term.Chance * (1 - term.Chance))))
                    .Select(MathF.Sqrt),
            ]),
            Grown(Stack.Of(span, terms.Select(term => (term.Steps, term.Chance))))
        );
    }

    /// <summary>Each year after its last contract, if that is still running and ends before the span does.</summary>
    public static IEnumerable<StepRange> Renewals(Customer customer, StepRange span, int now, LocalCalendar calendar) =>
        customer.Meter.Supply.Periods is [.., { To: { } last }]
        && last < calendar[span.End - 1].Date
        && calendar.EndOf(last) >= now
            ? Enumerable
                .InfiniteSequence(0, 1)
                .Select(years => new StepRange(calendar.EndOf(last.PlusYears(years)), calendar.EndOf(last.PlusYears(years + 1))))
                .TakeWhile(year => year.First < span.End)
            : [];
}
