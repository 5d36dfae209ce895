using LoadForecast.Core;

namespace LoadForecast.Forecasting.Intervals;

/// <summary>How large a series' relative errors have been at each time of day, over about the last month.</summary>
internal sealed class ErrorProfile(float[] sums, float[] counts)
{
    private const float KeptPerDay = 0.98f;

    // Before any error is known.
    private const float Guess = 0.4f;

    // One outage must not widen a month of intervals.
    private const float MostTimesUsual = 8;
    private const float Smallest = 1e-4f;
    private const float Largest = 1.5f;

    public ErrorProfile(int slots)
        : this(new float[slots], new float[slots]) { }

    /// <summary>The size of the largest error of late, at any time of day.</summary>
    public float Worst { get; private set; }

    private int Slots => sums.Length;

    public static ErrorProfile Load(BinaryReader reader) =>
        new(reader.ReadArray<float>(), reader.ReadArray<float>()) { Worst = reader.ReadSingle() };

    /// <summary>The mean of some series' profiles. It weighs only two days, since series differ much in this.</summary>
    public static ErrorProfile Typical(IReadOnlyList<ErrorProfile> all)
    {
        const float Days = 2;
        float[] sizes = [.. Enumerable.Range(0, all[0].Slots).Select(slot => Days * all.Average(each => each.At(slot)))];
        return new ErrorProfile(sizes, [.. sizes.Select(_ => Days)]) { Worst = all.Average(each => each.Worst) };
    }

    public ErrorProfile Copy() => new([.. sums], [.. counts]) { Worst = Worst };

    public void Save(BinaryWriter writer)
    {
        writer.WriteArray(sums);
        writer.WriteArray(counts);
        writer.Write(Worst);
    }

    public void Add(int slot, float error)
    {
        sums[slot] = (sums[slot] * KeptPerDay) + Math.Min(Math.Abs(error), MostTimesUsual * At(slot));
        counts[slot] = (counts[slot] * KeptPerDay) + 1;
        Worst = Math.Max(Math.Abs(error), Worst * (1 - ((1 - KeptPerDay) / sums.Length)));
    }

    /// <summary>The mean size of the errors, taking in those within an hour and a half of the slot.</summary>
    public float At(int slot)
    {
        int reach = Math.Max(1, sums.Length / 16);
        float sum = 0;
        float count = 0;
        for (int away = -reach; away <= reach; away++)
        {
            int near = (slot + away + sums.Length) % sums.Length;
            float weight = reach + 1 - Math.Abs(away);
            sum = sum + (weight * sums[near]);
            count = count + (weight * counts[near]);
        }

        return count > 0 ? Math.Clamp(sum / count, Smallest, Largest) : Guess;
    }
}
