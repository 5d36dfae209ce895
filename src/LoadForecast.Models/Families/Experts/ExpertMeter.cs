using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Families.Experts;

/// <summary>One meter's regressions at work: their forecast of any day, and the inputs from which the networks correct it.</summary>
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
    private readonly ForecastTask _task;
    private readonly LocalCalendar _calendar;
    private readonly FilledLoad _load;
    private readonly PastErrors _errors;

    // By the day's first step. In training they come from regressions that have not seen the day.
    private readonly Dictionary<int, float[]> _forecasts = [];
    private readonly bool _isTraining;
    private DayInHand? _inHand;

    /// <summary>For forecasting.</summary>
    public ExpertMeter(ExpertTerms terms, MeterHistory meter, Scale scale, ForecastTask task, SlotRegressions regressions)
    {
        (_terms, _meter, _scale, _task, _calendar, Regressions) = (terms, meter, scale, task, meter.Calendar, regressions);
        _load = new FilledLoad(meter, meter.Load.First, scale, Compress);
        _errors = new PastErrors(meter, scale, _load, ForecastOf);
    }

    /// <summary>Fits the regressions. A meter with no day that has a past to be forecast from gets none.</summary>
    public ExpertMeter(ExpertTerms terms, MeterHistory meter, Scale scale, ForecastTask task, Work work)
        : this(terms, meter, scale, task, new SlotRegressions([]))
    {
        _isTraining = true;
        Origin[] origins = [.. task.Origins(_calendar[meter.Load.First].DayStart, meter.Load.End, _calendar).Where(HasPast)];
        if (origins.Length > 0)
        {
            (Regressions, float[][] leftOut) = SlotRegressions.Fit(
                [.. origins.Select(origin => new ExpertDay(terms, RequestAt(origin), _load))],
                Actual,
                work
            );
            _forecasts = origins.Select(origin => origin.Start).Zip(leftOut).ToDictionary();
            TrainingDays = [.. origins.Where(origin => !meter.Load.Between(origin.Start, origin.End).IsEmpty).Select(RequestAt)];
        }
    }

    public SlotRegressions Regressions { get; }

    public IReadOnlyList<ForecastRequest> TrainingDays { get; } = [];

    public float Encode(ForecastRequest request, int step, Span<float> columns)
    {
        (_, float[] forecast, float[] yearsAgo, float[] latest) = TurnTo(request);
        (int slot, int hour, DayKind kind) = (_calendar[step].Slot, _calendar.StepsPerDay / 24, request.Day);
        ErrorsAtTime errors = _errors.AtSameTime(request, step);
        var row = new RowWriter(columns);
        row.Add(forecast[slot]);
        row.AddScaled(
            forecast[slot],
            1,
            forecast[Math.Max(slot - hour, 0)],
            forecast[Math.Min(slot + hour, forecast.Length - 1)],
            forecast.Average()
        );
        row.AddScaled(0, 1, errors.Latest, errors.WeekAgo, errors.WeekMean, errors.MonthMean, errors.OfKind, errors.MonthSize);
        row.AddScaled(0, 1, latest);
        row.Add(yearsAgo[slot], yearsAgo.Average(), kind.IsHoliday || kind.IsYearEnd || kind.IsBridge ? yearsAgo[slot] : 0);
        return Kwh(forecast[slot]);
    }

    /// <summary>The example that <see cref="DayNetworks"/> takes for a day.</summary>
    public float[] EncodeDay(ForecastRequest request)
    {
        (_, float[] forecast, float[] yearsAgo, float[] latest) = TurnTo(request);
        (var day, int hour) = (new ExpertDay(_terms, request, _load), _calendar.StepsPerDay / 24);
        var row = new RowWriter(new float[ExpertDay.MostColumns + forecast.Length]);
        day.AddOverview(ref row, forecast);
        row.AddScaled(0, ErrorScale, latest);
        for (int slot = hour; slot < forecast.Length; slot += 2 * hour)
        {
            row.AddScaled(0, ErrorScale, _errors.AtSameTime(request, day.Steps[slot]).WeekMean, yearsAgo[slot]);
        }

        float years = (_meter.Cutoff - request.Origin.Start) / (365f * _calendar.StepsPerDay);
        row.Add([.. day.Steps.Select((step, slot) => _isTraining ? Actual(step) - forecast[slot] : 0)]);
        row.Add(_scale.Unit * MathF.Exp(forecast.Average()) * MathF.Pow(0.5f, years / HalfLifeYears));
        return row.ToArray();
    }

    /// <summary>The regressions' forecast with a correction for each slot, in kWh.</summary>
    public Prediction Corrected(ForecastRequest request, float[] corrections) =>
        Prediction.FromSlots(
            request.Origin,
            _calendar,
            [.. TurnTo(request).Forecast.Zip(corrections, (first, change) => Kwh(first + change))]
        );

    private float Compress(float kwh) => Compression.Mild.Compress(_scale.Encode(kwh));

    private float Kwh(float compressed) => _scale.Decode(Compression.Mild.Expand(compressed).Scaled);

    private float Actual(int step) => _scale.IsPlausible(_meter.Load[step]) ? Compress(_meter.Load[step]) : float.NaN;

    private bool HasPast(Origin origin) => origin.Cutoff >= _load.First + _calendar.StepsPerDay;

    private ForecastRequest RequestAt(Origin origin) => new(_meter, origin, new ModelState());

    private float[] Forecast(ForecastRequest request) => Regressions.Forecast(new ExpertDay(_terms, request, _load));

    private float[]? ForecastOf(int dayStart) =>
        _forecasts.GetValueOrDefault(dayStart)
        ?? (
            _task.OriginAt(dayStart, _calendar) is var origin && HasPast(origin)
                ? _forecasts[dayStart] = Forecast(RequestAt(origin))
                : null
        );

    // When forecasting, the request's own weather and kind of day count, and not the recorded ones.
    private DayInHand TurnTo(ForecastRequest request) =>
        _inHand = ReferenceEquals(request, _inHand?.Request)
            ? _inHand
            : new DayInHand(
                request,
                _isTraining ? _forecasts[request.Origin.Start] : Forecast(request),
                _errors.YearsAgo(request),
                _errors.Latest(request.Origin.Cutoff)
            );

    private sealed record DayInHand(ForecastRequest Request, float[] Forecast, float[] YearsAgo, float[] Latest);
}
