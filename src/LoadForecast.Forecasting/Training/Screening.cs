using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Training;

public static class Screening
{
    public const int FewestDays = 7;

    private const int AmpleDays = 28;

    /// <summary>Whether the meter's last reading is so old that no model serves the lead.</summary>
    public static bool IsSilent(MeterHistory meter) =>
        meter.Cutoff + meter.Late - meter.Load.End > ForecastSpec.LongestLatenessDays * meter.Calendar.StepsPerDay;

    /// <summary>Why a model cannot learn from this meter, or null if it can.</summary>
    public static FallbackReason? Obstacle(MeterHistory meter)
    {
        Series load = meter.Load;
        int day = meter.Calendar.StepsPerDay;
        int measured = load.CountMeasured();
        if (load.Length < FewestDays * day)
        {
            return FallbackReason.New;
        }

        if (measured * 2 < load.Length && measured < AmpleDays * day)
        {
            return FallbackReason.Gaps;
        }

        return load.Values.ContainsAnyExcept(load[load.First], float.NaN) ? null : FallbackReason.Constant;
    }
}
