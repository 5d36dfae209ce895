using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Response;

/// <summary>
/// The robust ridge regression behind a <see cref="LoadResponse"/>. The level may wander from fortnight to fortnight, so that growth
/// and lockdowns are not put down to the weather of their season.
/// </summary>
internal sealed class ResponseFit
{
    private const int MostDays = 6 * 366;
    private const int MostRows = 40_000;
    private const int MostLevels = 24;
    private const int FewestDaysPerLevel = 14;
    private const int Rounds = 3;

    private const float HalfLifeDays = 700;

    // An error beyond this many standard deviations counts as if it were that large: Huber's loss.
    private const float Outlying = 1.5f;

    private const float SmallestVariance = 1e-4f;

    private readonly MeterHistory _meter;
    private readonly LocalCalendar _calendar;
    private readonly Conditions[] _weather;
    private readonly LoadResponse _response;
    private readonly int[] _steps;
    private readonly int _levels;
    private readonly int _width;
    private readonly float[] _rows;
    private readonly float[] _targets;
    private readonly float[] _weights;
    private readonly float[] _coefficients;
    private readonly float _variance = 0.05f;

    public ResponseFit(MeterHistory meter)
    {
        Series load = meter.Load.From(meter.Load.End - (MostDays * meter.Calendar.StepsPerDay));
        _meter = meter.With(load);
        _calendar = meter.Calendar;
        var terms = ResponseTerms.Of(_meter);
        _weather = WeatherOf(_meter, terms);

        // The golden ratio draws evenly from every time of day.
        int[] usable = [.. load.Measured().Select(reading => reading.Step).Where(step => _weather[step - load.First].IsKnown)];
        _steps = usable is []
            ? [load.First]
            : [.. usable.Where((_, i) => i * 0.6180339887 % 1 < (double)MostRows / usable.Length)];
        float mean = load.Mean();
        float unit = MathF.Sqrt(load.Map((_, kwh) => (kwh - mean) * (kwh - mean)).Mean());
        int columns = terms
            .Encode(_calendar[load.First], _calendar.StepsPerDay, _weather[0], new float[ResponseTerms.MostColumns])
            .Wind;
        _levels = Math.Clamp(load.Length / _calendar.StepsPerDay / FewestDaysPerLevel, 1, MostLevels);
        _width = MatrixProduct.Padded(columns + _levels);
        _rows = new float[_steps.Length * _width];
        _coefficients = [];
        unit = unit > 0 ? unit : 1;
        foreach ((int i, int step) in _steps.Index())
        {
            terms.Encode(_calendar[step], _calendar.StepsPerDay, _weather[step - load.First], Row(i));
            EncodeLevels(step, Row(i)[^_levels..]);
        }

        _targets = [.. _steps.Select(step => (load[step] - mean) / unit)];
        float[] recency = _weights = [
            .. _steps.Select(step => float.Exp2((step - load.End) / HalfLifeDays / _calendar.StepsPerDay)),
        ];
        for (int round = 0; round < Rounds; round++)
        {
            _coefficients = NormalEquations.Of(_rows, _targets, _weights).Solve(Penalty);
            float[] sizes =
            [
                .. _targets.Select((target, i) => Math.Abs(target - TensorPrimitives.Dot<float>(Row(i), _coefficients))),
            ];
            float limit = Outlying * Math.Max(1.48f * sizes.Order().ElementAt(sizes.Length / 2), MathF.Sqrt(SmallestVariance));
            _weights = [.. recency.Zip(sizes, (weight, size) => weight * limit / Math.Max(size, limit))];
            _variance = Math.Max(
                sizes.Zip(_weights, (size, weight) => weight * size * size).Sum() / _weights.Sum(),
                SmallestVariance
            );
        }

        _response = new LoadResponse(
            terms,
            _coefficients[..columns],
            mean,
            unit,
            Math.Max(load.MeanSize(), 1e-3f * unit),
            default,
            []
        );
    }

    public ResponseTerms Terms => _response.Terms;

    // Errors last for about a day, so a day's readings tell no more than one.
    private double Penalty => (double)_variance * _calendar.StepsPerDay * _steps.Length / _meter.Load.CountMeasured();

    public LoadResponse Response()
    {
        Series load = _meter.Load;
        Expected[] expected = [.. _weather.Select((weather, at) => ExpectedAt(_meter.Load.First + at, weather))];
        var levels = new float[_levels];
        Series errors = load.Map(
            (step, kwh) =>
            {
                EncodeLevels(step, levels);
                float level = TensorPrimitives.Dot<float>(levels, _coefficients.AsSpan(^_levels));
                return _weather[step - load.First].IsKnown
                    ? ((kwh - _response.Mean) / _response.Unit) - level - expected[step - load.First].Load
                    : float.NaN;
            }
        );
        float Spread(Func<Expected, float> part) => TensorPrimitives.StdDev<float>([.. expected.Select(part)]);
        return _response with
        {
            Errors = ResponseErrors.Of(
                errors,
                _variance,
                _calendar.StepsPerDay / 24,
                Spread(each => each.Sun),
                Spread(each => each.Wind)
            ),
            SpecialDays = SpecialDay.In(errors, _calendar),
        };
    }

    /// <summary>How far the weather should move towards each of some others to fit the load best, from 0 up: one step of Gauss and Newton.</summary>
    /// <param name="nudged">The meter with its weather moved a small share of the way to each.</param>
    public float[] SharesOf(IReadOnlyList<MeterHistory> nudged, float share)
    {
        const float Freedom = 0.58f;
        int width = MatrixProduct.Padded(_width + nudged.Count);
        var rows = new float[_steps.Length * width];
        float[] before = [.. _steps.Select(step => ExpectedAt(step, _weather[step - _meter.Load.First]).Load)];
        foreach ((int other, MeterHistory meter) in nudged.Index())
        {
            Conditions[] weather = WeatherOf(meter.With(_meter.Load), Terms);
            foreach ((int i, int step) in _steps.Index())
            {
                Row(i).CopyTo(rows.AsSpan(i * width));
                rows[(i * width) + _width + other] =
                    Freedom * (ExpectedAt(step, weather[step - _meter.Load.First]).Load - before[i]) / share;
            }
        }

        // Those that come out negative are left out, until none does.
        var equations = NormalEquations.Of(rows, _targets, _weights);
        while (true)
        {
            float[] shares = NormalEquations.Sum([equations]).Solve(Penalty)[_width..(_width + nudged.Count)];
            if (!shares.Any(each => each < 0))
            {
                return [.. shares.Select(each => Freedom * each)];
            }

            equations.LeaveOut(_width + TensorPrimitives.IndexOfMin<float>(shares));
        }
    }

    private static Conditions[] WeatherOf(MeterHistory meter, ResponseTerms terms)
    {
        var weather = new Conditions[meter.Load.Length];
        for (int at = 0; at < weather.Length; at++)
        {
            weather[at] = Conditions.At(meter.Load.First + at, at == 0 ? null : weather[at - 1], meter, terms);
        }

        return weather;
    }

    private Span<float> Row(int i) => _rows.AsSpan(i * _width, _width);

    private Expected ExpectedAt(int step, in Conditions weather) => _response.At(_calendar[step], _calendar.StepsPerDay, weather);

    // Each is the change of level over one stretch, counted back from the end, where all are zero.
    private void EncodeLevels(int step, Span<float> levels)
    {
        float stretch = (float)_meter.Load.Length / _levels;
        float freedom = 0.26f * MathF.Sqrt(stretch / _calendar.StepsPerDay / FewestDaysPerLevel);
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] = freedom * Math.Clamp(((_meter.Load.End - step) / stretch) - i, 0, 1);
        }
    }
}
