using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;

namespace LoadForecast.Formats.Readings;

internal static class Rivalry
{
    /// <summary>Whether they disagree about most of the time that both cover, beyond the one interval at which files may meet.</summary>
    public static bool Between(MeterReadings a, MeterReadings b)
    {
        (Series one, Series other) = (a.Whole(Channel.Import).Kwh, b.Whole(Channel.Import).Kwh);
        if (one.IsEmpty || other.IsEmpty)
        {
            return false;
        }

        Series shared = one.Between(a.Grid.StepFrom(b.Grid.StartOf(other.First)), a.Grid.StepAt(b.Grid.StartOf(other.End)));
        int differing = shared
            .Measured()
            .Count(reading =>
                other[b.Grid.StepAt(a.Grid.StartOf(reading.Step))] is not float.NaN and var kwh && kwh != reading.Value
            );
        return differing > 1 && differing * 2 > shared.Length;
    }
}
