using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;

namespace LoadForecast.Formats.Readings;

/// <summary>How two sets of readings compare where both have one. Zeros in both, and estimates that the later replaces, show nothing.</summary>
/// <param name="ApartKwh">The sum of the differences, without their signs.</param>
/// <param name="EarlierKwh">The same sum of the earlier readings.</param>
internal readonly record struct Rivalry(int Compared, int Differing, double ApartKwh, double EarlierKwh)
{
    // Shorter readings are rounded apart from the longer one that they add up to.
    private const float RoundingShare = 0.02f;

    /// <summary>Whether they disagree about most of that time, beyond the one interval at which files may meet.</summary>
    public bool AreRivals => Differing > 1 && Differing * 2 > Compared;

    public static Rivalry Between(MeterReadings earlier, MeterReadings later)
    {
        TimeGrid grid = CommonGrid.Of([earlier.Grid, later.Grid]);
        if (!earlier.Grid.Fills(grid) || !later.Grid.Fills(grid) || later.Extent() is not var (first, end))
        {
            return default;
        }

        float tolerance = earlier.Grid == later.Grid ? 0 : RoundingShare;
        earlier = earlier.Between(earlier.Grid.StepAt(later.Grid.StartOf(first)), earlier.Grid.StepFrom(later.Grid.StartOf(end)));
        int compared = 0;
        int differing = 0;
        double apart = 0;
        double size = 0;
        foreach (Channel channel in earlier.Registers.Select(register => register.Channel).Distinct())
        {
            Register one = earlier.On(grid).Whole(channel);
            Register other = later.On(grid).Whole(channel);
            Mark[] marks = one.MarksBetween(one.First, one.End);
            Mark[] laterMarks = other.MarksBetween(one.First, one.End);
            foreach ((int step, float kwh) in one.Kwh.Measured())
            {
                Remarks lost = marks[step - one.First].Remarks & ~laterMarks[step - one.First].Remarks;
                float gap = Math.Abs(other.Kwh[step] - kwh);
                if (!float.IsNaN(gap) && (kwh, gap) != (0, 0) && !lost.HasFlag(Remarks.Estimated))
                {
                    (compared, apart, size) = (compared + 1, apart + gap, size + Math.Abs(kwh));
                    differing += gap > tolerance * Math.Abs(kwh) ? 1 : 0;
                }
            }
        }

        return new Rivalry(compared, differing, apart, size);
    }
}
