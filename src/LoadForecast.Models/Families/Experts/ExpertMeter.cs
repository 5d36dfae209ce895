using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Families.Experts;

/// <summary>The inputs from which the networks correct one meter's regressions.</summary>
internal sealed class ExpertMeter : IExtraInputs
{
    /// <summary>How many it adds to a step's.</summary>
    public const int Columns = 19;

    // Brings errors to the size of the day networks' other inputs.
    private const float ErrorScale = 10;

    private const float HalfLifeYears = 7;

    private readonly ExpertTerms _terms;
    private readonly MeterHistory _meter;
    private readonly Scale _scale;
    private readonly LocalCalendar _calendar;
    private readonly FilledLoad _load;
    private readonly DayForecasts _forecasts;
    private readonly PastErrors _errors;
    private DayInHand? _inHand;

    private ExpertMeter(ExpertTerms terms, MeterHistory meter, Scale scale, DayForecasts forecasts)
    {
        _terms = terms;
        _meter = meter;
        _scale = scale;
        _calendar = meter.Calendar;
        _load = forecasts.Load;
        _forecasts = forecasts;
        _errors = new PastErrors(meter, _scale, _load, forecasts);
    }

    public LeadRegressions Regressions => _forecasts.Regressions;

    /// <summary>The days with readings that have a past, each from its nearest cut-off.</summary>
    public IEnumerable<ForecastRequest> TrainingDays =>
        from day in new ForecastSpec(Horizon.Day).Origins(_calendar[_meter.Load.First].DayStart, _meter.Load.End, _calendar)
        where !_meter.Load.Between(day.Start, day.End).IsEmpty && _forecasts.Past(_meter, day.Start) is not null
        select new ForecastRequest(_meter, _terms.DayOf(day.Start, _calendar), new ModelState());

    /// <summary>Where the past errors lie in a row whose own columns start at <paramref name="first"/>.</summary>
    public static Range ErrorColumns(int first) => (first + 4)..(first + 16);

    /// <summary>The variants of a request share the forecasts of past days, as they differ only in weather that is not settled.</summary>
    public static ExpertMeter Of(ExpertTerms terms, ForecastRequest latest, LeadRegressions regressions)
    {
        MeterHistory meter = latest.Meter;
        Scale scale = terms.Encoder.Scales.Of(latest);
        DayForecasts forecasts = latest.Workings.Of((regressions, meter.Load, meter.Cutoff, meter.Weather), () =>
            new DayForecasts(terms, LoadOf(meter, scale), regressions)
        );
        return new ExpertMeter(terms, meter, scale, forecasts);
    }

    /// <summary>Fits its regressions. Null if it has too short a past.</summary>
    public static ExpertMeter? Fit(ExpertTerms terms, MeterHistory meter, int seed, Work work)
    {
        Scale scale = terms.Encoder.Scales.Of(meter);
        FilledLoad load = LoadOf(meter, scale);
        return DayForecasts.Fit(terms, meter, load, step => Actual(meter, scale, step), seed, work) is { } forecasts
            ? new ExpertMeter(terms, meter, scale, forecasts)
            : null;
    }

    public float Encode(ForecastRequest request, int step, Span<float> columns)
    {
        DayInHand day = TurnTo(request, step);
        (_, (_, float[] forecast), float[] yearsAgo, float[] latest) = day;
        int slot = _calendar[step].Slot;
        int hour = _calendar.StepsPerDay / 24;
        DayKind kind = request.DayAt(step);
        ErrorsAtTime errors = _errors.AtSameTime(request, step);
        var row = new RowWriter(columns);
        row.Add(forecast[slot]);
        row.AddScaled(
            forecast[slot],
            1,
            forecast[Math.Max(slot - hour, 0)],
            forecast[Math.Min(slot + hour, forecast.Length - 1)],
            day.MeanForecast
        );
        row.AddScaled(0, 1, errors.Latest, errors.WeekAgo, errors.WeekMean, errors.MonthMean, errors.OfKind, errors.MonthSize);
        row.AddScaled(0, 1, latest);
        row.Add(yearsAgo[slot], day.MeanYearsAgo, kind.IsHoliday || kind.IsYearEnd || kind.IsBridge ? yearsAgo[slot] : 0);
        return Kwh(forecast[slot]);
    }

    /// <summary>The example that <see cref="DayNetworks"/> takes for the first day of a request's span.</summary>
    public float[] EncodeDay(ForecastRequest request)
    {
        (_, (ForecastRequest whole, float[] forecast), float[] yearsAgo, float[] latest) = TurnTo(request, request.Origin.Start);
        var day = new ExpertDay(_terms, whole, _load);
        int hour = _calendar.StepsPerDay / 24;
        var row = new RowWriter(new float[ExpertDay.MostColumns + forecast.Length]);
        day.AddOverview(ref row, forecast);
        row.AddScaled(0, ErrorScale, latest);
        for (int slot = hour; slot < forecast.Length; slot += 2 * hour)
        {
            row.AddScaled(0, ErrorScale, _errors.AtSameTime(request, day.Steps[slot]).WeekMean, yearsAgo[slot]);
        }

        float years = (_meter.Cutoff - request.Origin.Start) / (365f * _calendar.StepsPerDay);
        row.Add([.. day.Steps.Select((step, slot) => _forecasts.IsTraining ? Actual(_meter, _scale, step) - forecast[slot] : 0)]);
        row.Add(_scale.Unit * MathF.Exp(forecast.Average()) * MathF.Pow(0.5f, years / HalfLifeYears));
        return row.ToArray();
    }

    /// <summary>The regressions' forecast of that day with a correction for each slot, in kWh.</summary>
    public float[] Corrected(ForecastRequest request, float[] corrections)
    {
        DayAhead day = TurnTo(request, request.Origin.Start).Day;
        return Prediction
            .FromSlots(day.Request.Origin, _calendar, [.. day.Forecast.Zip(corrections, (first, change) => Kwh(first + change))])
            .Values;
    }

    private static FilledLoad LoadOf(MeterHistory meter, Scale scale) =>
        new(meter, meter.Load.First, scale, kwh => Compression.Mild.Compress(scale.Encode(kwh)));

    private static float Actual(MeterHistory meter, Scale scale, int step) =>
        scale.IsPlausible(meter.Load[step]) ? Compression.Mild.Compress(scale.Encode(meter.Load[step])) : float.NaN;

    private float Kwh(float compressed) => _scale.Decode(Compression.Mild.Expand(compressed).Scaled);

    private DayInHand TurnTo(ForecastRequest request, int step)
    {
        bool isSameRequest = ReferenceEquals(request, _inHand?.Request);
        if (isSameRequest && _inHand!.Day.Request.Origin.Start == _calendar[step].DayStart)
        {
            return _inHand;
        }

        _errors.TurnTo(request.Meter);
        DayAhead day = _forecasts.Ahead(request, step);
        return _inHand = new DayInHand(
            request,
            day,
            _errors.YearsAgo(day.Request),
            isSameRequest ? _inHand!.Latest : _errors.Latest(request.Origin.Cutoff)
        );
    }

    private sealed record DayInHand(ForecastRequest Request, DayAhead Day, float[] YearsAgo, float[] Latest)
    {
        public float MeanForecast { get; } = Day.Forecast.Average();

        public float MeanYearsAgo { get; } = YearsAgo.Average();
    }
}
