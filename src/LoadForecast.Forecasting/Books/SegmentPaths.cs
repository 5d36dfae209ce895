using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Paths;

namespace LoadForecast.Forecasting.Books;

/// <summary>The ways that a segment's load may go: the paths of its shape, times the size that it will have.</summary>
internal sealed class SegmentPaths
{
    private SegmentPaths(BookSegment segment, LoadPaths shape, string? lender, SegmentPlan plan, Book book, int seed)
    {
        Segment = segment;
        Shape = shape;
        Lender = lender;
        Plan = plan;
        Ahead = new BookAhead(segment, plan, shape.Span, book.ReadUntil, book.Calendar, seed);
    }

    public BookSegment Segment { get; }

    public LoadPaths Shape { get; }

    /// <summary>The segment whose shape it has, if it has too few readings of its own.</summary>
    public string? Lender { get; }

    public SegmentPlan Plan { get; }

    public BookAhead Ahead { get; }

    public static SegmentPaths[] Of(Book book, StepRange span, IReadOnlyList<SegmentPlan> plans, int seed, Work work)
    {
        // Where most readings have yet to come, those of the few that have are no guide.
        Series Known(BookSegment segment) => segment.Shape.Before(book.ReadUntil);
        BookSegment[] learnt = [.. book.Segments.Where(segment => SeasonalModel.CanLearnFrom(Known(segment), book.Calendar))];
        BookSegment largest = learnt.MaxBy(segment => segment.Customers.Sum(customer => customer.Size))
            ?? throw new InputException(
                $"Months ahead need {SeasonalModel.FewestDays} days of readings before {book.Calendar[span.First].Date:uuuu-MM-dd}, and a year of them to be good. Add earlier readings, or start later."
            );
        Dictionary<string, LoadPaths> shapes = work.Map(learnt, (segment, _) =>
                (
                    segment.Name,
                    new LoadPaths(
                        Known(segment),
                        new WeatherHistory(book.View.History(segment.AsMeter(book.Calendar)), book.View),
                        span,
                        seed,
                        segment.Name
                    )
                )
            )
            .ToDictionary();

        return
        [
            .. from segment in book.Segments
            let plan = SegmentPlan.For(segment.Name, plans)
            let lender = shapes.ContainsKey(segment.Name) ? null : largest.Name
            select new SegmentPaths(segment, shapes[lender ?? segment.Name], lender, plan, book, seed),
        ];
    }

    /// <summary>Those of the sum of some segments.</summary>
    public static IntervalBands BandsOf(IReadOnlyList<SegmentPaths> segments) =>
        IntervalBands.Of(segments[0].Shape.Span, segments.Min(segment => segment.Shape.Floor), (path, first, sum) =>
        {
            Span<float> kwh = stackalloc float[sum.Length];
            sum.Clear();
            foreach (SegmentPaths segment in segments)
            {
                segment.Fill(path, first, kwh);
                TensorPrimitives.Add(sum, kwh, sum);
            }
        });

    /// <summary>As <see cref="LoadPaths.Fill"/>.</summary>
    public void Fill(int path, int first, Span<float> kwh, WeatherPaths? weather = null)
    {
        Shape.Fill(path, first, kwh, weather);
        for (int i = 0, at = first - Shape.Span.First; i < kwh.Length; i++, at++)
        {
            kwh[i] *= Ahead.SizeOn(path, at);
        }
    }
}
