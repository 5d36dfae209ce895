using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Groups;

public enum ProfileKind
{
    /// <summary>Scaled to a mean size of one, so that a small and a large home with the same habits are alike.</summary>
    Shape,

    /// <summary>In kWh.</summary>
    Load,
}

public static class LoadProfile
{
    /// <summary>The mean load in each hour of a working day, then in each hour of a day off.</summary>
    public static double[] Of(MeterHistory meter, ProfileKind kind)
    {
        var hours = new RunningMean[48];
        foreach ((int step, float value) in meter.Load.Measured())
        {
            LocalStep local = meter.Calendar[step];
            hours[(local.IsDayOff ? 24 : 0) + (local.Slot * 24 / meter.Calendar.StepsPerDay)].Add(value);
        }

        double overall = meter.Load.Mean();
        return As(kind, [.. hours.Select(hour => hour.Count > 0 ? hour.Value : overall)]);
    }

    /// <param name="profile">In kWh.</param>
    public static double[] As(ProfileKind kind, double[] profile)
    {
        double size = profile.Average(Math.Abs);
        return kind == ProfileKind.Shape && size > 0 ? [.. profile.Select(value => value / size)] : profile;
    }
}
