using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural.Graphs;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Families.Experts;

/// <summary>
/// What is known of one day to forecast. Load is on a compressed scale and relative to the last known 24 hours, so that the
/// inputs mean the same at any level.
/// </summary>
internal sealed class ExpertDay
{
    public const int MostColumns = 512;

    // The penalty is the same for all coefficients, so an input's scale says how freely it may be used.
    private const float LoadScale = 5,
        DayOffHeatScale = 0.5f,
        OtherWeatherScale = 0.3f,
        GenerationScale = 10;

    private readonly ExpertTerms _terms;
    private readonly ForecastRequest _request;
    private readonly FilledLoad _load;
    private readonly LocalCalendar _calendar;
    private readonly DayKind _kind;
    private readonly Heat? _heat;
    private readonly int _cutoff;
    private readonly int _day;
    private readonly int _hour;
    private readonly float _level;
    private readonly (float Sine, float Cosine) _season;
    private readonly float[] _ofEverySlot;

    public ExpertDay(ExpertTerms terms, ForecastRequest request, FilledLoad load)
    {
        _terms = terms;
        _request = request;
        _load = load;
        _calendar = request.Meter.Calendar;
        _cutoff = request.Origin.Cutoff;
        _day = _calendar.StepsPerDay;
        _hour = _calendar.StepsPerDay / 24;
        Steps = _calendar.SlotsOfDay(request.Origin.Start);
        _kind = request.DayAt(request.Origin.Start);
        _level = load.Mean(_cutoff - _day, _cutoff);
        _season = MathF.SinCos(MathF.Tau * YearTurns);
        _heat = terms.Weather.HasTemperature ? new Heat(terms.Weather, request) : null;

        var row = new RowWriter(stackalloc float[MostColumns]);
        AddCalendar(ref row);
        AddLatest(ref row);
        _ofEverySlot = row.ToArray();
        AddSlot(ref row, 0);
        Width = Graph.Padded(row.Count);
    }

    /// <summary>A step for each slot.</summary>
    public int[] Steps { get; }

    /// <summary>The columns of a slot's regression, padded.</summary>
    public int Width { get; }

    private float YearTurns => _calendar[_request.Origin.Start].Date.DayOfYear / 365.25f;

    /// <summary>The forecast that coefficients of zero give: the last week's mean at this time.</summary>
    public float WeekMean(int slot)
    {
        SameTimeLags lags = LagsOf(slot);
        var mean = default(RunningMean);
        foreach (int then in lags.Fill(stackalloc int[Week]))
        {
            mean.Add(_load[then]);
        }

        return mean.Count > 0 ? (float)mean.Value : _level;
    }

    /// <summary>The inputs of one slot's regression.</summary>
    public void Encode(int slot, Span<float> columns)
    {
        var row = new RowWriter(columns);
        row.Add(_ofEverySlot);
        AddSlot(ref row, slot);
    }

    /// <summary>The whole day at a glance, in the same columns at any interval, for the networks that correct it.</summary>
    /// <param name="forecast">The regressions', for each slot.</param>
    public void AddOverview(ref RowWriter row, float[] forecast)
    {
        AddCalendar(ref row);
        row.Add(LoadScale * _level);
        for (int hour = 0, slot = _hour / 2; hour < 24; hour++, slot += _hour)
        {
            SameTimeLags lags = LagsOf(slot);
            AddLoad(ref row, HourBefore(hour), TensorPrimitives.Average<float>(forecast.AsSpan(hour * _hour, _hour)));
            AddLoad(ref row, hour % 2 == 1 ? [_load[lags.WeekAgo], WeekMean(slot)] : []);
            if (_heat is not null)
            {
                row.Add(_heat.At(Steps[slot], Smoothed.Not));
                row.Add(hour % 2 == 1 ? [_heat.At(lags.Latest, Smoothed.OverAnHour)] : []);
                row.Add(hour % 6 == 3 ? [_heat.At(lags.WeekAgo, Smoothed.OverSixHours)] : []);
            }

            foreach (int measure in hour % 6 == 5 ? _terms.OtherMeasures : [])
            {
                row.Add(_terms.Weather.StandardMean(_request.Meter, measure, Steps[slot], 6, _hour));
            }
        }
    }

    private SameTimeLags LagsOf(int slot) => new(_calendar, Steps[slot], _cutoff);

    private float HourBefore(int hours) => _load.Mean(_cutoff - ((hours + 1) * _hour), _cutoff - (hours * _hour));

    private void AddLoad(ref RowWriter row, params scoped ReadOnlySpan<float> values) => row.AddScaled(_level, LoadScale, values);

    private void AddCalendar(ref RowWriter row)
    {
        DayKind kind = _kind;
        int noon = Steps[_day / 2];
        LocalStep today = _calendar[noon];
        LocalStep latest = _calendar[_cutoff - (_day / 2)];
        LocalStep weekAgo = _calendar[LagsOf(_day / 2).WeekAgo];
        row.Add(1);
        row.AddOneHot(kind.Weekday, Week);
        row.Add(kind.IsHoliday, kind.IsHoliday && !kind.IsWeekend, kind.BeforeHoliday, kind.AfterHoliday, kind.IsBridge);
        row.Add(kind.IsYearEnd, kind.IsYearEnd && !kind.IsDayOff, latest.Kind.IsYearEnd, weekAgo.Kind.IsYearEnd);
        row.Add(latest.IsHoliday && !latest.IsWeekend, weekAgo.IsHoliday, today.IsSummerTime);
        row.Add(today.SummerTimeSince(latest), today.SummerTimeSince(weekAgo));
        for (int waves = 1; waves <= 3 && _terms.HasYear; waves++)
        {
            row.AddWave(waves * YearTurns);
        }
    }

    private void AddLatest(ref RowWriter row)
    {
        for (int hours = 0; hours < 24; hours++)
        {
            AddLoad(ref row, HourBefore(hours));
        }

        foreach (int days in (ReadOnlySpan<int>)[1, Week - 1, Week])
        {
            int then = _calendar.DaysEarlier(_cutoff - 1, days);
            AddLoad(ref row, _load[then], _load.Mean(then + 1 - _day, then + 1));
        }

        AddLoad(
            ref row,
            _load[_cutoff - 1],
            _load.Mean(_cutoff - (Week * _day), _cutoff),
            _load.Mean(_cutoff - (Month * _day), _cutoff)
        );
        AddByKind(ref row, _load[_cutoff - 1] - _level);
        if (_terms.HasYear)
        {
            AddByKind(ref row, MathF.Cos(MathF.Tau * YearTurns));
        }

        AddBends(ref row, _cutoff - 1, Smoothed.OverAnHour);
    }

    private void AddSlot(ref RowWriter row, int slot)
    {
        SameTimeLags lags = LagsOf(slot);
        RunningMean ofKind = default;
        RunningMean lastOfKind = default;
        RunningMean ofWeekday = default;
        ReadOnlySpan<int> steps = lags.Fill(stackalloc int[Month]);
        for (int day = 0; day < Month && (day < 2 * Week || lastOfKind.Count == 0); day++)
        {
            if (_calendar.IsDayOff(steps[day]) == _kind.IsDayOff)
            {
                ofKind.Add(day < 2 * Week ? _load[steps[day]] : double.NaN);
                lastOfKind.Add(lastOfKind.Count == 0 ? _load[steps[day]] : double.NaN);
            }
        }

        for (int day = lags.FirstOfWeekday; day < Month; day += Week)
        {
            ofWeekday.Add(_load[steps[day]]);
        }

        int latest = steps[0];
        int weekAgo = steps[lags.FirstOfWeekday];
        AddLoad(ref row, _load[latest], _load[steps[1]], _load[weekAgo], WeekMean(slot));
        AddLoad(ref row, (float)ofKind.Value, (float)lastOfKind.Value, (float)ofWeekday.Value);
        AddByKind(ref row, _load[latest] - _level);
        AddWeather(ref row, Steps[slot], latest, weekAgo);
    }

    private void AddWeather(ref RowWriter row, int step, int latest, int weekAgo)
    {
        for (Smoothed smoothed = Smoothed.Not; smoothed <= Smoothed.OverADay; smoothed++)
        {
            AddBends(ref row, step, smoothed);
        }

        AddBends(ref row, latest, Smoothed.OverAnHour);
        AddBends(ref row, latest, Smoothed.OverSixHours);
        AddBends(ref row, weekAgo, Smoothed.OverAnHour);
        AddBends(ref row, step, Smoothed.OverAnHour, _kind.IsDayOff ? DayOffHeatScale : 0);
        if (_terms.HasYear)
        {
            AddBends(ref row, step, Smoothed.OverAnHour, _season.Sine);
            AddBends(ref row, step, Smoothed.OverAnHour, _season.Cosine);
        }

        foreach (int measure in _terms.OtherMeasures)
        {
            var levels = new StandardWeather(_terms.Weather, _request.Meter, measure);
            row.AddScaled(0, OtherWeatherScale, levels.Hours(step), levels.Hours(latest));
        }

        // A turbine's output starts and levels off, and the lags hold last week's.
        foreach (int measure in _terms.Generating)
        {
            float now = _terms.Weather.StandardAt(_request.Meter, measure, step);
            row.AddScaled(
                0,
                GenerationScale,
                now,
                Math.Max(now, 0),
                Math.Max(now - 1, 0),
                _terms.Weather.StandardMean(_request.Meter, measure, latest, Week, _day)
            );
        }
    }

    private void AddByKind(ref RowWriter row, float value)
    {
        value = float.IsNaN(value) ? 0 : value;
        row.AddOneHot(_kind.Weekday, Week, value);
        row.Add(_kind.IsHoliday ? value : 0);
    }

    // A line that bends at each knot.
    private void AddBends(ref RowWriter row, int step, Smoothed smoothed, float factor = 1)
    {
        if (_heat is not null)
        {
            float heat = _heat.At(step, smoothed);
            float[] knots = _terms.Knots;
            row.Add(factor * heat);
            Span<float> bends = row.Take(knots.Length);
            for (int i = 0; i < knots.Length; i++)
            {
                bends[i] = factor * float.MaxNative(heat - knots[i], 0);
            }
        }
    }
}
