using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Vanilla;

/// <summary>Weekday by slot, trend, month, and a cubic in temperature by month and by slot. A short history supports fewer of them.</summary>
/// <param name="TrendZero">The step that the trend counts from.</param>
/// <param name="HasYear">Whether every month was seen. If not, there is no trend and no month.</param>
/// <param name="HasWeeks">Whether there are readings enough for each weekday, and for a cubic in each slot.</param>
internal sealed record VanillaTerms(int Slots, int TrendZero, bool HasYear, bool HasWeeks, WeatherInputs Weather)
{
    public const int FewestDaysForAllSlots = 56;

    private const int Months = 12;
    private const int Powers = 3;

    public IEnumerable<int> Cells => Enumerable.Range(0, DayTypes * Slots);

    public int Count => (DayTypes * Slots) + 1 + Months + (Powers * (Months + Slots));

    private int DayTypes => HasWeeks ? 7 : 2;

    public static VanillaTerms Load(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean(), reader.ReadBoolean(), WeatherInputs.Load(reader));

    public void Save(BinaryWriter writer)
    {
        Array.ForEach([Slots, TrendZero], writer.Write);
        Array.ForEach([HasYear, HasWeeks], writer.Write);
        Weather.Save(writer);
    }

    public IEnumerable<string> Notes() =>
        !HasWeeks
            ? Weather
                .Notes()
                .Append(
                    "With under eight weeks of readings, it tells only weekends from weekdays, and has one line for the temperature."
                )
        : !HasYear ? Weather.Notes().Append("It has not seen every month, so it has no trend and no terms by month.")
        : Weather.Notes();

    /// <summary>The terms that are not zero at a step. The first is its weekday and slot.</summary>
    public List<(int Column, double Value)> At(MeterHistory meter, int step)
    {
        LocalStep local = meter.Calendar[step];
        int trend = DayTypes * Slots;
        int month = local.Date.Month - 1;
        List<(int, double)> row =
        [
            (
                (
                    (
                        HasWeeks ? local.Weekday
                        : local.IsWeekend ? 1
                        : 0
                    ) * Slots
                ) + local.Slot,
                1
            ),
        ];
        if (HasYear)
        {
            row.AddRange((trend, (step - TrendZero) / (365.0 * Slots)), (trend + 1 + month, 1));
        }

        // A cubic runs wild beyond the temperatures that it was fitted on.
        for (int power = 1; Weather.HasTemperature && power <= (HasWeeks ? Powers : 1); power++)
        {
            WeatherRange range = Weather.Ranges[0];
            double heat = Math.Pow(
                (Math.Clamp(Weather.At(meter, 0, step), range.Lowest, range.Highest) - range.Mean) / range.Spread,
                power
            );
            int first = trend + 1 + Months + ((power - 1) * (Months + Slots));
            row.Add((first + Months + (HasWeeks ? local.Slot : 0), heat));
            if (HasYear)
            {
                row.Add((first + month, heat));
            }
        }

        return row;
    }
}
