using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Quality;

/// <summary>What a meter's readings so far say of its exports.</summary>
/// <param name="Imports">How many readings were above zero.</param>
/// <param name="NegativeFrom">The start of the negative run that is going on.</param>
public readonly record struct Exports(int Imports, int? NegativeFrom, int? LastExport)
{
    private const int DaysOfImport = 7;
    private const int RecentDays = 28;

    /// <summary>
    /// Takes in more readings, and lists the steps at which the meter is negative although it is known to import, and not lately to export.
    /// Net load turns positive again by night, so a negative run of most of a day is no sign of export.
    /// </summary>
    internal Exports After(Series load, int stepsPerDay, List<int> unexpected)
    {
        (int imports, int? negativeFrom, int? lastExport) = this;
        ReadOnlySpan<float> values = load.Values;
        for (int i = 0, step = load.First; i < values.Length; i++, step++)
        {
            if (values[i] > 0)
            {
                imports++;
                if (negativeFrom is { } from)
                {
                    lastExport = step - from < 0.8 * stepsPerDay ? step : lastExport;
                    negativeFrom = null;
                }
            }
            else if (values[i] < 0)
            {
                negativeFrom ??= step;
                if (imports >= DaysOfImport * stepsPerDay && !(step - lastExport < RecentDays * stepsPerDay))
                {
                    unexpected.Add(step);
                }
            }
        }

        return new Exports(imports, negativeFrom, lastExport);
    }
}
