using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Families.Experts;

/// <summary>
/// What the regressions missed on a meter's earlier days. With these as inputs, the networks follow a meter that drifts
/// without being fitted again. Each method looks only before the cut-off that it is given, or a year back.
/// </summary>
internal sealed class PastErrors(MeterHistory meter, Scale scale, FilledLoad load, DayForecasts forecasts)
{
    public const int MostYears = 3;

    private readonly LocalCalendar _calendar = meter.Calendar;
    private readonly float[] _errors = new float[meter.Cutoff - load.First];
    private readonly bool[] _isWorkedOut = new bool[meter.Cutoff - load.First];
    private readonly Dictionary<int, float[]?> _days = [];
    private readonly Series _readings = meter.Load;
    private MeterHistory _known = meter;
    private int _settledUntil = forecasts.SettledUntil(meter);

    private float this[int step] =>
        step < load.First ? float.NaN
        : _isWorkedOut[step - load.First] ? _errors[step - load.First]
        : WorkOut(step);

    /// <summary>From now on, the latest days have the weather that this history knows, and not what a later one learnt of them.</summary>
    public void TurnTo(MeterHistory known)
    {
        if (!ReferenceEquals(known, _known))
        {
            (_known, _settledUntil) = (known, forecasts.SettledUntil(known));
            _days.Clear();
        }
    }

    /// <summary>The means over the last hour, six hours, day and week, and the mean sizes over the last day and week.</summary>
    public float[] Latest(int cutoff)
    {
        int day = _calendar.StepsPerDay;
        int hour = _calendar.StepsPerDay / 24;
        var week = new Series(
            cutoff - (Week * day),
            [.. Enumerable.Range(cutoff - (Week * day), Week * day).Select(step => this[step])]
        );
        Series Last(int steps) => week.From(cutoff - steps);
        return [Last(hour).Mean(), Last(6 * hour).Mean(), Last(day).Mean(), week.Mean(), Last(day).MeanSize(), week.MeanSize()];
    }

    public ErrorsAtTime AtSameTime(ForecastRequest request, int step)
    {
        var lags = new SameTimeLags(_calendar, step, request.Origin.Cutoff);
        bool isDayOff = request.DayAt(step).IsDayOff;
        RunningMean week = default;
        RunningMean month = default;
        RunningMean ofKind = default;
        RunningMean size = default;
        ReadOnlySpan<int> steps = lags.Fill(stackalloc int[Month]);
        for (int day = 0; day < Month; day++)
        {
            int then = steps[day];
            float error = this[then];
            week.Add(day < Week ? error : double.NaN);
            month.Add(error);
            ofKind.Add(_calendar.IsDayOff(then) == isDayOff ? error : double.NaN);
            size.Add(Math.Abs(error));
        }

        return new ErrorsAtTime(
            this[lags.Latest],
            this[lags.WeekAgo],
            (float)week.Value,
            (float)month.Value,
            (float)ofKind.Value,
            (float)size.Value
        );
    }

    /// <summary>By slot, on the like days of earlier years. Terms, shutdowns and the sizes of holidays repeat, and no list of holidays has them.</summary>
    public float[] YearsAgo(ForecastRequest request)
    {
        var means = new RunningMean[_calendar.StepsPerDay];
        DayKind kind = request.DayAt(request.Origin.Start);
        for (int years = 1; years <= MostYears; years++)
        {
            int start = _calendar.StartOf(YearTwin.Of(_calendar[request.Origin.Start].Date, kind, years, _calendar.Holidays));
            if (start >= load.First && _calendar[start].IsHoliday == kind.IsHoliday)
            {
                foreach ((int slot, int step) in _calendar.SlotsOfDay(start).Index())
                {
                    means[slot].Add(this[step]);
                }
            }
        }

        // One year may be chance, so fewer years count for less.
        return [.. means.Select(mean => mean.Count > 0 ? (float)mean.Value * mean.Count / (mean.Count + 1) : 0)];
    }

    private float WorkOut(int step)
    {
        float[]? forecast = !scale.IsPlausible(_readings[step]) ? null : ForecastOf(_calendar[step].DayStart);
        _isWorkedOut[step - load.First] = step < _settledUntil;
        return _errors[step - load.First] = load[step] - (forecast?[_calendar[step].Slot] ?? float.NaN);
    }

    private float[]? ForecastOf(int dayStart) =>
        _days.TryGetValue(dayStart, out float[]? forecast) ? forecast : _days[dayStart] = forecasts.Past(_known, dayStart);
}

/// <summary>Errors at one time of day. Each is NaN if no day has one.</summary>
/// <param name="OfKind">The mean over the last four weeks' working days, or days off, as the target is.</param>
internal readonly record struct ErrorsAtTime(
    float Latest,
    float WeekAgo,
    float WeekMean,
    float MonthMean,
    float OfKind,
    float MonthSize
);
