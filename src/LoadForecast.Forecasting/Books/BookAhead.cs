using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Paths;
using NodaTime;

namespace LoadForecast.Forecasting.Books;

/// <summary>The size of a segment at each step of a span, counted from its first.</summary>
internal sealed class BookAhead
{
    private readonly float[] _growth;
    private readonly int[] _dayOf;

    // By path, and then by day. Null if nobody's staying is in doubt.
    private readonly float[][]? _drawn;
    private readonly float[] _certain;

    /// <param name="now">Contracts that ended before this step are over, and growth counts from it.</param>
    public BookAhead(BookSegment segment, SegmentPlan plan, StepRange span, int now, LocalCalendar calendar, int seed)
    {
        Term[] terms =
        [
            .. segment.Customers.SelectMany(customer =>
                customer
                    .Meter.Supply.Steps(span, calendar)
                    .Select(steps => new Term(customer, steps, customer.Chance, IsRenewal: false))
                    .Concat(
                        Renewals(customer, span, now, calendar)
                            .Select(
                                (steps, before) =>
                                    new Term(customer, steps, Math.Pow(plan.RenewalPercent / 100, before + 1), IsRenewal: true)
                            )
                    )
            ),
        ];
        int[] steps = [.. Enumerable.Range(span.First, span.End - span.First)];
        _growth =
        [
            .. steps.Select(step =>
                (float)Math.Pow(1 + (plan.GrowthPercent / 100), (step - now) / (Lenders.DaysPerYear * calendar.StepsPerDay))
            ),
        ];
        float[] Grown(float[] values) => [.. values.Zip(_growth, (value, growth) => value * growth)];
        float[] Expected(IEnumerable<Term> some) =>
            Stack.Of(span, some.Select(term => (term.Steps, term.Customer.Size * term.Chance)));

        Size = Grown(Expected(terms));
        Contracted = Expected(terms.Where(term => !term.IsRenewal));
        _certain = Expected(terms.Where(term => term.Chance == 1));
        Customers = Grown(Stack.Of(span, terms.Select(term => (term.Steps, term.Chance))));
        _dayOf = [.. steps.Select(step => Period.DaysBetween(calendar[span.First].Date, calendar[step].Date))];
        _drawn = terms.Where(term => term.Chance is > 0 and < 1 && term.Steps.Overlaps(span)).ToArray() is [_, ..] doubtful
            ? Draw(doubtful, span, seed)
            : null;
    }

    /// <summary>The mean over the paths.</summary>
    public float[] Size { get; }

    /// <summary>The same without renewal and growth.</summary>
    public float[] Contracted { get; }

    /// <summary>How many are expected.</summary>
    public float[] Customers { get; }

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

    /// <summary>On each path, a customer who may renew or may have left is there in full or not at all.</summary>
    public float SizeOn(int path, int at) => _drawn is null ? Size[at] : _growth[at] * (_certain[at] + _drawn[path][_dayOf[at]]);

    private float[][] Draw(Term[] doubtful, StepRange span, int seed)
    {
        // Each customer deals the paths out in an order of its own, and stays on as many of the first as its chance says.
        // A stride that ends in 1, 3, 7 or 9 reaches every path.
        (StepRange Days, double Size, double Paths, int Start, int Stride)[] dealt =
        [
            .. from term in doubtful
            let luck = Seeds.For(seed, term.Customer.Meter.Id)
            let days = new StepRange(
                _dayOf[Math.Max(term.Steps.First, span.First) - span.First],
                _dayOf[Math.Min(term.Steps.End, span.End) - 1 - span.First] + 1
            )
            let stride = Enumerable
                .InfiniteSequence(luck / LoadPaths.Count % LoadPaths.Count, 1)
                .First(each => each % 10 is 1 or 3 or 7 or 9)
            select (days, term.Customer.Size, term.Chance * LoadPaths.Count, luck % LoadPaths.Count, stride),
        ];
        return
        [
            .. Enumerable
                .Range(0, LoadPaths.Count)
                .Select(path =>
                    Stack.Of(
                        new StepRange(0, _dayOf[^1] + 1),
                        dealt
                            .Where(each => ((each.Start + (path * each.Stride)) % LoadPaths.Count) + 0.5 < each.Paths)
                            .Select(each => (each.Days, each.Size))
                    )
                ),
        ];
    }

    /// <summary>Steps on which a customer is supplied, with some chance.</summary>
    private readonly record struct Term(Customer Customer, StepRange Steps, double Chance, bool IsRenewal);
}
