namespace LoadForecast.Forecasting.Generation;

/// <summary>Sizes panels by how far the net load dips, in bright hours, below what the meter draws at night.</summary>
internal static class NoonDip
{
    private const float BrightShare = 0.4f;
    private const int DaysOfClearness = 21;

    public static Roof Size(NetHour[] day, NetHour[] night)
    {
        float standby = night.Select(hour => hour.Kw).Order().ElementAt(night.Length / 4);
        NetHour[] bright = [.. day.OrderByDescending(hour => hour.Yield).Take(1 + (int)(BrightShare * day.Length))];
        Sky sky = day[0].Light.Sky;

        // Use and unrecorded cloud both make a dip shallower, so the less is known of the sky, the deeper the dips that count.
        float level = sky switch
        {
            Sky.Radiation => 0.75f,
            Sky.CloudCover => 0.8f,
            _ => 0.97f,
        };
        Roof Sized(Facing facing) => new(KwAt(level, bright, standby, facing), facing, sky);

        // The pinball loss at that level. A roof is taken to face the equator unless another way fits clearly better.
        float Loss(Roof roof) =>
            (roof.Facing == Facing.Equator ? 1 : 1.1f)
            * day.Select(hour => hour.Kw + roof.KwIn(hour.Light) - standby)
                .Sum(use => use > 0 ? (1 - level) * use : -level * use);
        Roof best = Enum.GetValues<Facing>().Select(Sized).MinBy(Loss)!;
        return sky == Sky.Radiation ? best : best with { Clearness = Clearness(best, day, night) };
    }

    /// <summary>A quantile of the sizes that would explain each hour's dip, weighted by the hour's yield.</summary>
    private static float KwAt(float level, NetHour[] bright, float standby, Facing facing)
    {
        float[] yields = [.. bright.Select(hour => hour.Light.Yield(facing))];
        float[] sizes = [.. bright.Zip(yields, (hour, yield) => yield > 0 ? (standby - hour.Kw) / yield : 0)];
        Array.Sort(sizes, yields);
        int at = 0;
        for (float left = level * yields.Sum(); at < sizes.Length - 1 && left > yields[at]; at++)
        {
            left -= yields[at];
        }

        return sizes[at];
    }

    // The meter is taken to use as much by day as by night.
    private static float Clearness(Roof roof, NetHour[] day, NetHour[] night)
    {
        float use = night.Average(hour => hour.Kw);
        NetHour[] lately = [.. day.Where(hour => hour.Age < DaysOfClearness)];
        return lately.Sum(hour => roof.KwIn(hour.Light)) is > 0 and var expected
            ? Math.Clamp(lately.Sum(hour => use - hour.Kw) / expected, 0.15f, 1)
            : 1;
    }
}
