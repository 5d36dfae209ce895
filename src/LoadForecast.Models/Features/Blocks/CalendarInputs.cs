using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>The clock, the weekday, holidays and summer time, of the step and of the days that its lags come from.</summary>
internal sealed class CalendarInputs : IInputBlock
{
    public int Columns => 20;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        ForecastRequest request = target.Request;
        int step = target.Step;
        SameTimeLags lags = target.Lags;
        LocalCalendar calendar = request.Meter.Calendar;
        DayKind kind = request.DayAt(step);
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
    }
}
