using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Scoring;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>A local day's highest reading beside its highest forecast, each with its local time.</summary>
public sealed record DailyPeak(DateOnly Day, float Kwh, TimeOnly At, float ForecastKwh, TimeOnly ForecastAt)
{
    public static DailyPeak[] Of(LocalCalendar calendar, ScoredSeries series) =>
        [
            .. series
                .Actual.Measured()
                .GroupBy(reading => calendar[reading.Step].Date, reading => reading.Step)
                .Select(day =>
                {
                    int read = day.MaxBy(step => series.Actual[step]);
                    int forecast = day.MaxBy(step => series.Forecast[step]);
                    return new DailyPeak(
                        day.Key.ToDateOnly(),
                        series.Actual[read],
                        calendar.ClockAt(read).TimeOfDay.ToTimeOnly(),
                        series.Forecast[forecast],
                        calendar.ClockAt(forecast).TimeOfDay.ToTimeOnly()
                    );
                }),
        ];
}
