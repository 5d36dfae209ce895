using System.Numerics.Tensors;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Response;

namespace LoadForecast.Forecasting.Paths;

/// <summary>
/// A load as the sum of the calendar, the weather and a departure from both, by a ridge regression. All three are shares of the
/// load's size. For a load that stays well above zero they are logarithms, so that growth scales its shape.
/// </summary>
internal sealed class SeasonalModel
{
    /// <summary>Each weekday twice.</summary>
    public const int FewestDays = 14;

    private const int MostYears = 10;
    private const int MostRows = 20_000;
    private const int DaysPerLevel = 91;

    // With less, a whole season is unseen, and logarithms would make heating grow exponentially into its cold.
    private const int DaysForLogarithms = 270;

    private const float HalfLifeYears = 3;
    private const float LeastVariance = 1e-4f;

    // An error beyond this many standard deviations counts as if it were that large, so that an outage teaches little.
    private const float Outlying = 2;

    private readonly LocalCalendar _calendar;
    private readonly SeasonalTerms _terms;
    private readonly HeatResponse? _heat;
    private readonly float[] _ofCalendar;
    private readonly Series _ofOtherWeather;
    private readonly SpecialDay[] _specialDays;
    private readonly float _size;
    private readonly float _variance;
    private readonly bool _isLogarithm;

    public SeasonalModel(Series load, WeatherHistory weather)
    {
        _calendar = weather.Calendar;
        Weather = weather;
        int day = _calendar.StepsPerDay;
        load = load.From(load.End - (MostYears * 365 * day));
        Series withWeather = load.Map((step, kwh) => weather.Has(step) ? kwh : float.NaN);
        UsesWeather =
            withWeather.CountMeasured() > Math.Min(Core.Meteorology.Weather.NeededShare * load.CountMeasured(), 360 * day);

        _size = load.From(load.End - (365 * day)).MeanSize() is > 0 and var size ? size : 1;
        _isLogarithm =
            load.Length >= DaysForLogarithms * day
            && load.Range().Lowest >= 0
            && load.Measured().Count(each => each.Value < 0.25f * _size) < 0.005 * load.Length;
        load = UsesWeather ? withWeather : load;
        Series shares = load.Map((_, kwh) => ShareOf(kwh));
        _terms = new SeasonalTerms(load, weather, UsesWeather);

        (float[] coefficients, int calendar, int others, _variance) = Fit(shares);
        _ofCalendar = coefficients[..calendar];
        _heat = UsesWeather ? new HeatResponse(coefficients.AsSpan(others), day) : null;
        _ofOtherWeather = others > calendar ? OtherWeather(coefficients[calendar..others]) : default;

        Departures = shares.Map(
            (step, share) => share - Regular(step) - OfWeather(HeatResponse.HourOf(_calendar[step], day), new Borrowed(step))
        );
        _specialDays = SpecialDay.In(Departures, _calendar);
    }

    public WeatherHistory Weather { get; }

    public bool UsesWeather { get; }

    /// <summary>The measures that it reads.</summary>
    public IEnumerable<WeatherMeasure> Measures =>
        UsesWeather && Weather.HasTemperature ? _terms.Others.Prepend(WeatherMeasure.Temperature) : _terms.Others;

    /// <summary>What the calendar and the weather leave of each reading: the load's level, and its errors.</summary>
    public Series Departures { get; }

    public static bool CanLearnFrom(Series load, LocalCalendar calendar) =>
        load.CountMeasured() >= 0.9 * FewestDays * calendar.StepsPerDay;

    public float ShareOf(float kwh) => _isLogarithm ? MathF.Log(Math.Max(kwh / _size, 0.1f)) : kwh / _size;

    public void ToKwh(Span<float> shares)
    {
        if (_isLogarithm)
        {
            TensorPrimitives.Exp(shares, shares);
        }

        TensorPrimitives.Multiply(shares, _size, shares);
    }

    /// <summary>For each step of a span, with what made each holiday and the days around it special in earlier years.</summary>
    public float[] OfCalendar(int first, int end)
    {
        var shares = new float[end - first];
        Span<float> waves = stackalloc float[SpecialDay.Waves];
        float[]? special = null;
        for (int step = first; step < end; step++)
        {
            LocalStep local = _calendar[step];
            special =
                step == first || step == local.DayStart
                    ? SpecialDay.ShapeOn(local.Date, _specialDays, _variance, _calendar)
                    : special;
            ResponseTerms.WavesAt(local, _calendar.StepsPerDay, waves);
            shares[step - first] =
                Regular(step) + (special is null ? 0 : special[0] + TensorPrimitives.Dot<float>(special.AsSpan(1), waves));
        }

        return shares;
    }

    /// <param name="hour">As <see cref="HeatResponse.HourOf"/> gives it.</param>
    public float OfWeather(int hour, Borrowed weather) =>
        _heat is null
            ? 0
            : _heat.At(hour, Weather.FeltAt(weather.Step) + weather.WarmerC)
                + (_ofOtherWeather[weather.Step] is var other && float.IsNaN(other) ? 0 : other);

    private float Regular(int step)
    {
        Span<float> columns = stackalloc float[SeasonalTerms.MostColumns];
        var row = new RowWriter(columns);
        _terms.EncodeCalendar(ref row, step);
        return TensorPrimitives.Dot<float>(columns[..row.Count], _ofCalendar);
    }

    private Series OtherWeather(float[] coefficients)
    {
        var columns = new float[coefficients.Length];
        return new Series(Weather.First, new float[Weather.End - Weather.First]).Map(
            (step, _) =>
            {
                var row = new RowWriter(columns);
                _terms.EncodeOtherWeather(ref row, step);
                return TensorPrimitives.Dot<float>(columns, coefficients);
            }
        );
    }

    private (float[] Coefficients, int Calendar, int Others, float Variance) Fit(Series shares)
    {
        // The golden ratio draws evenly from every time of day.
        int day = _calendar.StepsPerDay;
        int count = shares.CountMeasured();
        int[] steps =
        [
            .. shares.Measured().Select(each => each.Step).Where((_, i) => i * 0.6180339887 % 1 < (double)MostRows / count),
        ];
        (int calendar, int others, int all) = Encode(
            steps[0],
            shares,
            new float[2 * (SeasonalTerms.MostColumns + HeatResponse.Columns)]
        );
        int width = MatrixProduct.Padded(all);
        var rows = new float[steps.Length * width];
        foreach ((int i, int step) in steps.Index())
        {
            Encode(step, shares, rows.AsSpan(i * width, width));
        }

        float[] targets = [.. steps.Select(step => shares[step])];
        float[] recency = [.. steps.Select(step => float.Exp2((step - shares.End) / (HalfLifeYears * 365 * day)))];
        float[] weights = recency;
        float[] coefficients = [];
        float variance = 0.1f * MathF.Pow(TensorPrimitives.StdDev<float>(targets), 2);
        for (int round = 0; round < 2; round++)
        {
            // Errors last for hours, so a day's readings tell no more than one or two.
            using var equations = NormalEquations.Of(rows, targets, weights);
            coefficients = equations.Solve(0.6f * Math.Max(variance, LeastVariance) * day * steps.Length / count);
            float[] misses =
            [
                .. targets.Select(
                    (target, i) => Math.Abs(target - TensorPrimitives.Dot<float>(rows.AsSpan(i * width, width), coefficients))
                ),
            ];

            // A home's spikes are part of its mean, and must count in full.
            float limit = _isLogarithm
                ? Outlying * Math.Max(1.48f * misses.Order().ElementAt(misses.Length / 2), 0.01f)
                : float.MaxValue;
            weights = [.. recency.Zip(misses, (weight, miss) => miss > limit ? weight * limit / miss : weight)];
            variance = misses.Zip(weights, (miss, weight) => weight * miss * miss).Sum() / weights.Sum();
        }

        return (coefficients, calendar, others, Math.Max(variance, LeastVariance));
    }

    private (int Calendar, int Others, int All) Encode(int step, Series shares, Span<float> columns)
    {
        int day = _calendar.StepsPerDay;
        var row = new RowWriter(columns);
        _terms.EncodeCalendar(ref row, step);
        int calendar = row.Count;
        _terms.EncodeOtherWeather(ref row, step);
        int others = row.Count;
        if (UsesWeather)
        {
            HeatResponse.Encode(ref row, HeatResponse.HourOf(_calendar[step], day), day, Weather.FeltAt(step));
        }

        // The level may change in each quarter, so that growth is not put down to the weather of its season.
        for (int level = 0; level * DaysPerLevel * day < shares.Length; level++)
        {
            row.Add(0.007f * Math.Clamp(((float)(shares.End - step) / (DaysPerLevel * day)) - level, 0, 1));
        }

        return (calendar, others, row.Count);
    }
}
