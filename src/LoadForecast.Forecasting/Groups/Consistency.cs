using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Groups;

/// <summary>How regular a meter's days are (Kong et al., section III.B). Many outlier days mean a meter that is hard to forecast.</summary>
/// <param name="Labels">For each day, its DBSCAN cluster or <see cref="Dbscan.Outlier"/>.</param>
public sealed record Consistency(IReadOnlyList<LocalDate> Days, int[] Labels)
{
    private const int MostDays = 365;

    /// <summary>A meter with no complete day has shown no regularity, and counts as all outliers.</summary>
    public double OutlierShare => Labels.Length == 0 ? 1 : (double)Labels.Count(label => label == Dbscan.Outlier) / Labels.Length;

    /// <summary>Clusters the meter's latest year of complete 24-hour days.</summary>
    public static Consistency Of(MeterHistory meter)
    {
        LocalCalendar calendar = meter.Calendar;
        List<(LocalDate Day, double[] Profile)> days = [];
        for (int end = meter.Load.End; end > meter.Load.First && days.Count < MostDays; end = calendar[end - 1].DayStart)
        {
            LocalStep last = calendar[end - 1];
            Series day = meter.Load.Between(last.DayStart, end);
            if (day.CountMeasured() == calendar.StepsPerDay && calendar.EndOf(last.Date) - last.DayStart == calendar.StepsPerDay)
            {
                days.Add((last.Date, [.. day.Measured().Select(reading => (double)reading.Value)]));
            }
        }

        days.Reverse();

        // Kong's settings: days within a tenth of the mean daily energy are neighbours, and two days make a cluster.
        double dailyEnergy = days.Count == 0 ? 0 : days.Average(day => day.Profile.Sum(Math.Abs));
        return new Consistency(
            [.. days.Select(day => day.Day)],
            Dbscan.Cluster([.. days.Select(day => day.Profile)], 0.1 * dailyEnergy, minSamples: 2)
        );
    }
}
