using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;

namespace LoadForecast.Formats.Readings;

public static class StrayReadings
{
    private const int LongestEmptyDays = 366;

    /// <summary>
    /// Refuses a single day's readings that lie over a year from all the others. That is a mistyped year,
    /// and it would move the portfolio's end, its default test period and the origin of its forecasts.
    /// </summary>
    /// <param name="earlier">The first and last day of the readings that these join.</param>
    public static void Refuse(string name, IEnumerable<MeterReadings> meters, (DateOnly First, DateOnly Last)? earlier = null)
    {
        int epoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;
        HashSet<int> days = earlier is var (first, last)
            ? [.. Enumerable.Range(first.DayNumber, last.DayNumber - first.DayNumber + 1)]
            : [];
        HashSet<int> known = [.. days];
        foreach (MeterReadings meter in meters)
        {
            int perDay = meter.Grid.StepsPerDay;
            foreach (Register register in meter.Registers)
            {
                for (Series rest = register.Kwh; !rest.IsEmpty; rest = rest.From(((rest.First / perDay) + 1) * perDay))
                {
                    days.Add(epoch + (rest.First / perDay));
                }
            }
        }

        int[] all = [.. days.Order()];
        for (int i = 0; i < all.Length && all.Length > 1; i++)
        {
            bool isAlone =
                (i == 0 || all[i] - all[i - 1] > LongestEmptyDays)
                && (i == all.Length - 1 || all[i + 1] - all[i] > LongestEmptyDays);
            if (isAlone && !known.Contains(all[i]))
            {
                throw new InputException(
                    $"{InputException.Printable(name)}: the readings of {DateOnly.FromDayNumber(all[i]):O} lie over a year from all the others. "
                        + "Check them for a wrong year, or remove them."
                );
            }
        }
    }
}
