using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;

namespace LoadForecast.Formats.Readings;

public static class StrayReadings
{
    private const int LongestEmptyDays = 366;

    /// <summary>
    /// Refuses a single day's readings that lie over a year from all the others. That is a mistyped year,
    /// and it would move the portfolio's end, its default test period and the origin of its forecasts.
    /// </summary>
    /// <param name="parts">All the readings, in series of any length, including those from earlier files.</param>
    public static void Refuse(string name, TimeGrid grid, IEnumerable<Series> parts)
    {
        SortedSet<int> days = [];
        foreach (Series part in parts)
        {
            for (Series rest = part; !rest.IsEmpty; rest = rest.From(((rest.First / grid.StepsPerDay) + 1) * grid.StepsPerDay))
            {
                days.Add(rest.First / grid.StepsPerDay);
            }
        }

        int[] all = [.. days];
        for (int i = 0; i < all.Length && all.Length > 1; i++)
        {
            if (
                (i == 0 || all[i] - all[i - 1] > LongestEmptyDays)
                && (i == all.Length - 1 || all[i + 1] - all[i] > LongestEmptyDays)
            )
            {
                throw new InputException(
                    $"{InputException.Printable(name)}: the readings of {CsvText.Cell(grid.StartOf(all[i] * grid.StepsPerDay))[..10]} lie over a year from all the others. "
                        + "Check them for a wrong year, or remove them."
                );
            }
        }
    }
}
