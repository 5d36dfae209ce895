using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Numerics;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>The same time on the days that are known, and the latest readings. Every lag counts back from the cut-off. It comes first in a row.</summary>
internal sealed class LoadLags : IInputBlock
{
    /// <summary>Its columns that are load. The meter's size follows them.</summary>
    public const int Lags = 42;

    private static readonly int[] RecentSteps = [1, 2, 3, 4, 6, 8, 12];

    public int Columns => Lags + 1;

    public bool IsOfLoad => true;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        LocalCalendar calendar = target.Request.Meter.Calendar;
        int cutoff = target.Request.Origin.Cutoff;
        FilledLoad load = target.Load;
        Span<float> lags = row.Take(Lags);
        var own = new RowWriter(lags);
        AddSameTime(
            ref own,
            target.Request,
            target.Request.DayAt(target.Step),
            load,
            target.Lags,
            target.Lags.Fill(stackalloc int[Month]),
            stackalloc float[Month]
        );
        AddLatest(ref own, load, calendar, cutoff);

        // A meter with a short past lacks some lags. Its last day's mean stands in.
        if (lags.Contains(float.NaN))
        {
            lags.Replace(float.NaN, load.Mean(cutoff - calendar.StepsPerDay, cutoff));
        }

        TensorPrimitives.Divide(lags, target.Level, lags);
        row.Add(target.Size);
    }

    private static void AddSameTime(
        ref RowWriter row,
        ForecastRequest request,
        DayKind kind,
        FilledLoad load,
        SameTimeLags lags,
        scoped ReadOnlySpan<int> steps,
        scoped Span<float> days
    )
    {
        LocalCalendar calendar = request.Meter.Calendar;
        int cutoff = request.Origin.Cutoff;
        int hour = calendar.StepsPerDay / 24;
        int count = 0;

        RunningMean weekday = default;
        RunningMean sameKind = default;
        RunningMean latestOfKind = default;
        RunningMean around = default;
        RunningMean aroundOfKind = default;
        RunningMean before = default;
        RunningMean after = default;

        for (; count < Month && steps[count] is var then && then >= load.First; count++)
        {
            float kwh = days[count] = load[then];
            float near = load.Mean(then - hour, Math.Min(then + hour + 1, cutoff));
            if (calendar.IsDayOff(then) == kind.IsDayOff)
            {
                sameKind.Add(kwh);
                aroundOfKind.Add(near);
                latestOfKind = sameKind.Count <= 2 ? sameKind : latestOfKind;
            }

            around.Add(count < Week ? near : double.NaN);
            before.Add(load[then - 1]);
            after.Add(load[Math.Min(then + 1, cutoff - 1)]);
        }

        for (int day = lags.FirstOfWeekday; day < count; day += Week)
        {
            weekday.Add(days[day]);
        }

        int weekAgo = lags.WeekAgo;
        int latest = lags.Latest;
        days[count..].Fill(float.NaN);
        row.Add(days[0], days[1], days[2], load[weekAgo], load[lags.TwoWeeksAgo]);
        row.Add(
            load.Mean(latest - hour, Math.Min(latest + hour + 1, cutoff)),
            load.Mean(weekAgo - hour, Math.Min(weekAgo + hour + 1, cutoff))
        );
        row.Add((float)weekday.Value, (float)sameKind.Value, (float)latestOfKind.Value, (float)around.Value);
        row.Add((float)aroundOfKind.Value, (float)before.Value, (float)after.Value);

        AddSpread(ref row, days[..Math.Clamp(count, 1, Week)]);
        AddSpread(ref row, days[..Math.Max(count, 1)]);
    }

    // The mean, the median, and a low and a high value. It sorts the values.
    private static void AddSpread(ref RowWriter row, scoped Span<float> values)
    {
        ShortSort.Sort(values);
        row.Add(
            TensorPrimitives.Average<float>(values),
            values[values.Length / 2],
            values[values.Length / 8],
            values[^(1 + (values.Length / 8))]
        );
    }

    private static void AddLatest(ref RowWriter row, FilledLoad load, LocalCalendar calendar, int cutoff)
    {
        int day = calendar.StepsPerDay;
        int hour = calendar.StepsPerDay / 24;
        foreach (int back in RecentSteps)
        {
            row.Add(load[cutoff - back]);
        }

        int dayAgo = calendar.DaysEarlier(cutoff - 1, 1) + 1;
        int weekAgo = calendar.DaysEarlier(cutoff - 1, Week) + 1;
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
}
