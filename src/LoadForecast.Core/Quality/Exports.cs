using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Quality;

internal static class Exports
{
    private const int DaysOfImport = 7,
        RecentDays = 28;

    /// <summary>
    /// The steps at which a meter is negative although it is known to import, and not lately to export. Net load turns positive again
    /// by night, so a negative run of most of a day is no sign of export.
    /// </summary>
    public static IEnumerable<int> Unexpected(Series load, int stepsPerDay)
    {
        (int imports, int? negativeFrom, int? lastExport) = (0, null, null);
        for (int step = load.First; step < load.End; step++)
        {
            if (load[step] > 0)
            {
                lastExport = step - negativeFrom < 0.8 * stepsPerDay ? step : lastExport;
                (imports, negativeFrom) = (imports + 1, null);
            }
            else if (load[step] < 0)
            {
                negativeFrom ??= step;
                if (imports >= DaysOfImport * stepsPerDay && !(step - lastExport < RecentDays * stepsPerDay))
                {
                    yield return step;
                }
            }
        }
    }
}
