using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Paths;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>
/// Forecasts every meter and total for a month or a year, over paths. It is fitted anew on each view, as an outlook is, and carries
/// nothing from one origin to the next.
/// </summary>
internal sealed class PathForecaster
{
    private readonly Dataset _data;
    private readonly AsOf _view;
    private readonly TrainingPlan _plan;
    private readonly StepRange _span;
    private readonly Book _book;
    private readonly SegmentPaths[] _segments;
    private readonly Dictionary<string, double> _sizes;

    private PathForecaster(Dataset data, AsOf view, TrainingPlan plan, Work work)
    {
        _data = data;
        _view = view;
        _plan = plan;
        _span = new StepRange(view.Origin.Start, view.Origin.End);
        _book = Book.Of(
            [data],
            view.Origin.DueCutoff,
            plan.SegmentAttribute is "" ? Book.UsualAttribute(data.Customers.Where(view.Knows)) : plan.SegmentAttribute,
            view
        );
        _segments = SegmentPaths.Of(_book, _span, [], plan.Seed, work);
        _sizes = _book
            .Segments.SelectMany(segment => segment.Customers)
            .ToDictionary(customer => customer.Meter.Id, customer => customer.Size);
    }

    public static ForecastsByLead Forecast(Dataset data, IReadOnlyList<AsOf> views, TrainingPlan plan, Work work) =>
        ForecastsByLead.Concat(
            work.Map(views, (view, part) => new PathForecaster(data, view, plan, part.Part(0, 0.1)).Forecast(part.Part(0.1, 1)))
        );

    private ForecastsByLead Forecast(Work work)
    {
        Meter[] meters =
        [
            .. _data.Customers.Where(meter =>
                meter.Supply.Steps(_span, _data.Calendar) is not [] && (_view.Knows(meter) || meter.Load.First < _span.End)
            ),
        ];
        Meter[] learning = [.. meters.Where(LearnsAlone)];
        Dictionary<ISiteWeather, WeatherHistory> weather = learning
            .DistinctBy(meter => meter.Weather)
            .ToDictionary(meter => meter.Weather!, meter => new WeatherHistory(_view.History(meter), _view));
        Dictionary<string, IntervalBands> shapes = _segments.ToDictionary(
            segment => segment.Segment.Name,
            segment => IntervalBands.Of(segment.Shape)
        );
        Dictionary<string, IntervalBands> own = work.Map(learning, (meter, _) =>
                (meter.Id, BandsOf(meter, weather[meter.Weather!], shapes))
            )
            .ToDictionary();

        Series[] spreads = Spreads(own, shapes);
        MeterForecast[] forecasts =
        [
            .. meters.Select(meter =>
                own.TryGetValue(meter.Id, out IntervalBands? bands)
                    ? Counted(meter, bands.Rows, null)
                    : Lent(meter, shapes, spreads)
            ),
        ];
        return new ForecastsByLead(
            [_view],
            [
                new ForecastSet(
                    [_view.Origin],
                    forecasts,
                    [.. Total.All(_data, _plan.SegmentAttribute).Select(total => TotalOf(total, forecasts))]
                ),
            ]
        )
        {
            Notes = Assumptions.Of(_book, _segments),
        };
    }

    private SegmentPaths SegmentOf(Meter meter) =>
        _segments.FirstOrDefault(each => each.Segment.Name == Book.SegmentOf(meter, _book.Attribute))
        ?? _segments.MaxBy(each => each.Segment.Customers.Count)!;

    // A meter that has seen far fewer seasons than its segment does better with the segment's shape.
    private bool LearnsAlone(Meter meter) =>
        Standing.Of(meter, _view).Obstacle is null
        && _view.History(meter).Load is var load
        && SeasonalModel.CanLearnFrom(load, _data.Calendar)
        && load.CountMeasured()
            >= 0.7 * Math.Min(SegmentOf(meter).Segment.Shape.CountMeasured(), 365 * _data.Calendar.StepsPerDay);

    private IntervalBands BandsOf(Meter meter, WeatherHistory weather, Dictionary<string, IntervalBands> shapes) =>
        SegmentOf(meter) is { Lender: null, Segment: { Customers.Count: 1 } alone }
            ? shapes[alone.Name].Times((float)_sizes[meter.Id])
            : IntervalBands.Of(new LoadPaths(_view.History(meter).Load, weather, _span, _plan.Seed, meter.Id));

    // How far each quantile lies from the mean for a meter of size 1. A single meter's lie much further apart than its segment's.
    private Series[] Spreads(Dictionary<string, IntervalBands> own, Dictionary<string, IntervalBands> shapes)
    {
        (IEnumerable<IntervalBands> peers, double size) = own.Keys.Sum(id => _sizes[id]) is > 0 and var sum
            ? (own.Values, sum)
            : (shapes.Values, shapes.Count);
        return
        [
            .. QuantileLevels.All.Select(
                (_, level) =>
                    Series.Sum(
                        peers.Select(peer => peer.Rows[level + 1].Map((step, kwh) => (float)((kwh - peer.Mean[step]) / size)))
                    )
            ),
        ];
    }

    private MeterForecast Lent(Meter meter, Dictionary<string, IntervalBands> shapes, Series[] spreads)
    {
        BookSegment segment = SegmentOf(meter).Segment;
        var size = (float)(_sizes.TryGetValue(meter.Id, out double own) ? own : Book.MedianSize(segment.Customers)!.Value);
        float floor = Math.Min(SegmentOf(meter).Shape.Floor, new ZeroFloor(meter).At(_view.Origin.Cutoff));
        Series mean = shapes[segment.Name].Mean.Map((_, share) => size * share);
        return Counted(
            meter,
            [mean, .. spreads.Select(spread => spread.Map((step, share) => Math.Max(mean[step] + (size * share), floor)))],
            Standing.Of(meter, _view).Obstacle ?? FallbackReason.New
        );
    }

    /// <param name="rows">The forecasts, and then the quantiles.</param>
    /// <param name="lentFor">Why it has its segment's shape, if it has.</param>
    private MeterForecast Counted(Meter meter, IReadOnlyList<Series> rows, FallbackReason? lentFor)
    {
        float chance = Standing.Of(meter, _view).Chance;
        (FallbackRule Rule, FallbackReason Reason)? fallback =
            chance == 0 ? (FallbackRule.Zero, FallbackReason.Left)
            : chance < 1 ? (FallbackRule.ByChance, FallbackReason.Stopped)
            : lentFor is { } reason ? (FallbackRule.Segment, reason)
            : null;
        Series[] supplied =
        [
            .. rows.Select(row => meter.Supply.Of(chance == 1 ? row : row.Map((_, kwh) => chance * kwh), _data.Calendar)),
        ];
        return new MeterForecast(
            meter.Id,
            supplied[0],
            supplied[1..],
            fallback is var (rule, why)
                ? [.. supplied[0].Runs().Select(run => new FallbackSpan(run.First, run.End, rule, why))]
                : []
        );
    }

    // The sum of the meters, with the bands of the segments' own paths around it.
    private TotalForecast TotalOf(Total total, MeterForecast[] forecasts)
    {
        string[] ids = [.. total.Meters.Select(meter => meter.Id)];
        Series sum = Series.Sum(
            forecasts
                .IntersectBy(ids, forecast => forecast.MeterId)
                .Select(forecast => forecast.InTotal())
                .Append(new Series(_span.First, new float[_span.End - _span.First]))
        );
        SegmentPaths[] segments =
        [
            .. _segments.Where(segment =>
                total.Id == Meter.TotalId || segment.Segment.Name == Book.SegmentOf(total.Meters[0], _book.Attribute)
            ),
        ];
        if (segments is [])
        {
            return new TotalForecast(
                new MeterForecast(total.Id, sum, [.. QuantileLevels.All.Select(_ => sum)], []),
                default,
                ids
            );
        }

        IntervalBands bands = SegmentPaths.BandsOf(segments);
        float floor = segments.Min(segment => segment.Shape.Floor);
        return new TotalForecast(
            new MeterForecast(
                total.Id,
                sum,
                [
                    .. bands
                        .Rows.Skip(1)
                        .Select(row => row.Map((step, kwh) => Math.Max(kwh + sum[step] - bands.Mean[step], floor))),
                ],
                []
            ),
            ids.Length > 1 ? bands.Mean : default,
            ids
        );
    }
}
