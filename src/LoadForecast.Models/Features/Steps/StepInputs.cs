using System.Numerics.Tensors;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Features.Steps;

/// <summary>
/// What the models across meters know of one step to forecast. Every lag counts back from the cut-off, so they learn the delay
/// that they will meet. Load is a multiple of the meter's recent level, so one model serves meters of any size, seen or not.
/// </summary>
/// <param name="HasYear">Whether training spanned enough of a year for the date to mean anything.</param>
internal sealed record StepInputs(WeatherInputs Weather, bool HasYear)
{
    public const int MemoryDays = Month + 2;

    /// <summary>The first columns, which are all load.</summary>
    public const int LoadColumns = 42;

    private static readonly int[] RecentSteps = [1, 2, 3, 4, 6, 8, 12];

    public int Columns =>
        LoadColumns + 21 + (HasYear ? 4 : 0) + (Weather.HasTemperature ? 11 + (3 * (Weather.Measures.Length - 1)) : 0);

    public static StepInputs Fit(FitRequest request) =>
        new(
            WeatherInputs.Of(request.Meters, Enum.GetValues<WeatherMeasure>()),
            request.Meters.Max(meter => meter.Load.Length) > 330 * request.Calendar.StepsPerDay
        );

    public static StepInputs Load(BinaryReader reader) => new(WeatherInputs.Load(reader), reader.ReadBoolean());

    /// <summary>The size of load that all else is a multiple of: mostly the last four weeks', and in part the last day's.</summary>
    public static float Level(FilledLoad load, int cutoff, int day) =>
        float.Lerp(load.MeanSize(cutoff - (Month * day), cutoff), load.MeanSize(cutoff - day, cutoff), 0.25f);

    public void Save(BinaryWriter writer)
    {
        Weather.Save(writer);
        writer.Write(HasYear);
    }

    /// <param name="size">The meter's size against the others in training.</param>
    public void Encode(ForecastRequest request, FilledLoad load, int step, float level, float size, Span<float> columns)
    {
        (LocalCalendar calendar, int cutoff) = (request.Meter.Calendar, request.Origin.Cutoff);
        var lags = new SameTimeLags(calendar, step, cutoff);
        var row = new RowWriter(columns);
        AddSameTime(ref row, request, load, lags);
        AddLatest(ref row, load, calendar, cutoff);

        // A meter with a short past lacks some lags. Its last day's mean stands in.
        foreach (ref float kwh in columns[..LoadColumns])
        {
            kwh = (float.IsNaN(kwh) ? load.Mean(cutoff - calendar.StepsPerDay, cutoff) : kwh) / level;
        }

        row.Add(size);
        AddCalendar(ref row, request, step, lags);
        AddWeather(ref row, request, step, lags);
    }

    private static void AddSameTime(ref RowWriter row, ForecastRequest request, FilledLoad load, SameTimeLags lags)
    {
        (LocalCalendar calendar, int cutoff) = (request.Meter.Calendar, request.Origin.Cutoff);
        int hour = calendar.StepsPerDay / 24,
            count = 0;
        Span<float> days = stackalloc float[Month];
        RunningMean weekday = default,
            sameKind = default,
            latestOfKind = default,
            around = default,
            aroundOfKind = default,
            before = default,
            after = default;
        for (; count < Month && lags[count] is var then && then >= load.First; count++)
        {
            float kwh = days[count] = load[then],
                near = load.Mean(then - hour, Math.Min(then + hour + 1, cutoff));
            bool ofKind = calendar[then].IsDayOff == request.Day.IsDayOff;
            weekday.Add(lags.IsSameWeekday(count) ? kwh : double.NaN);
            sameKind.Add(ofKind ? kwh : double.NaN);
            latestOfKind.Add(ofKind && latestOfKind.Count < 2 ? kwh : double.NaN);
            around.Add(count < Week ? near : double.NaN);
            aroundOfKind.Add(ofKind ? near : double.NaN);
            before.Add(load[then - 1]);
            after.Add(load[Math.Min(then + 1, cutoff - 1)]);
        }

        int weekAgo = lags.WeekAgo,
            latest = lags.Latest;
        days[count..].Fill(float.NaN);
        row.Add(days[0], days[1], days[2], load[weekAgo], load[lags.TwoWeeksAgo]);
        row.Add(
            load.Mean(latest - hour, Math.Min(latest + hour + 1, cutoff)),
            load.Mean(weekAgo - hour, Math.Min(weekAgo + hour + 1, cutoff))
        );
        foreach (
            RunningMean mean in (ReadOnlySpan<RunningMean>)[weekday, sameKind, latestOfKind, around, aroundOfKind, before, after]
        )
        {
            row.Add((float)mean.Value);
        }

        AddSpread(ref row, days[..Math.Clamp(count, 1, Week)]);
        AddSpread(ref row, days[..Math.Max(count, 1)]);
    }

    // The mean, the median, and a low and a high value. It sorts the values.
    private static void AddSpread(ref RowWriter row, scoped Span<float> values)
    {
        values.Sort();
        row.Add(
            TensorPrimitives.Average<float>(values),
            values[values.Length / 2],
            values[values.Length / 8],
            values[^(1 + (values.Length / 8))]
        );
    }

    private static void AddLatest(ref RowWriter row, FilledLoad load, LocalCalendar calendar, int cutoff)
    {
        (int day, int hour) = (calendar.StepsPerDay, calendar.StepsPerDay / 24);
        foreach (int back in RecentSteps)
        {
            row.Add(load[cutoff - back]);
        }

        (int dayAgo, int weekAgo) = (calendar.DaysEarlier(cutoff - 1, 1) + 1, calendar.DaysEarlier(cutoff - 1, Week) + 1);
        ReadOnlySpan<float> hours = load.Between(cutoff - (3 * hour), cutoff);
        row.Add(load[dayAgo - 1], load[weekAgo - 1], load.Mean(dayAgo - (3 * hour), dayAgo), load.Mean(weekAgo - day, weekAgo));
        row.Add(
            TensorPrimitives.Min(hours),
            TensorPrimitives.Max(hours),
            TensorPrimitives.Min(load.Between(cutoff - day, cutoff)),
            TensorPrimitives.Max(load.Between(cutoff - day, cutoff))
        );
        foreach (int back in (ReadOnlySpan<int>)[3 * hour, 8 * hour, day, 3 * day, Week * day])
        {
            row.Add(load.Mean(cutoff - back, cutoff));
        }
    }

    private void AddCalendar(ref RowWriter row, ForecastRequest request, int step, SameTimeLags lags)
    {
        (LocalCalendar calendar, DayKind kind) = (request.Meter.Calendar, request.Day);
        LocalStep local = calendar[step];
        float time = (float)local.Slot / calendar.StepsPerDay;
        row.Add(time, (float)(step - request.Origin.Cutoff) / calendar.StepsPerDay, kind.Weekday);
        row.AddWave(time);
        row.AddWave(2 * time);
        row.Add(kind.IsDayOff, kind.Weekday == 5, kind.Weekday == 4);
        row.Add(kind.IsHoliday, kind.BeforeHoliday, kind.AfterHoliday, kind.IsBridge, kind.IsYearEnd);

        LocalStep weekAgo = calendar[lags.WeekAgo];
        row.Add(calendar[lags.Latest].IsDayOff, weekAgo.IsHoliday || weekAgo.Kind.IsYearEnd);
        row.Add(
            local.SummerTimeSince(weekAgo),
            local.SummerTimeSince(calendar[request.Origin.Cutoff - (calendar.StepsPerDay / 2)])
        );
        if (HasYear)
        {
            row.Add(local.IsSummerTime);
            row.Add(local.Date.DayOfYear / 366f);
            row.AddWave(local.Date.DayOfYear / 365.25f);
        }
    }

    private void AddWeather(ref RowWriter row, ForecastRequest request, int step, SameTimeLags lags)
    {
        (MeterHistory meter, LocalCalendar calendar) = (request.Meter, request.Meter.Calendar);
        (int hour, int latest, int weekAgo) = (calendar.StepsPerDay / 24, lags.Latest, lags.WeekAgo);
        for (int measure = 0; measure < Weather.Measures.Length; measure++)
        {
            float Hours(int last) => Weather.StandardMean(meter, measure, last, 3, hour);
            float Day(int last) => Weather.StandardMean(meter, measure, last, 8, 3 * hour);
            (float hours, float day) = (Hours(step), Day(step));
            row.Add(hours, day, hours - Hours(latest));
            if (measure == 0)
            {
                float week = Weather.StandardMean(meter, measure, latest, Week, calendar.StepsPerDay);
                row.Add(
                    Weather.StandardAt(meter, measure, step),
                    Weather.StandardMean(meter, measure, step, 4, 2 * hour),
                    week,
                    hours - week,
                    hours - Hours(weekAgo)
                );
                row.Add(day - Day(latest), day - Day(weekAgo), hours - Hours(request.Origin.Cutoff - 1));
            }
        }
    }
}
